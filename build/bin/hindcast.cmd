@echo off
rem The command line of the installed application: its own binary, run as Node.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\Hindcast.exe" "%~dp0..\app\dist\main\cli.js" %*
exit /b %ERRORLEVEL%
