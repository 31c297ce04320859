; electron-builder promises file associations only for an installation for all users, so this makes the user's own.
; SHELL_CONTEXT is HKEY_CURRENT_USER in an installation for one user, which needs no administrator.

!define PROJECT_CLASS "Hindcast.Project"

!macro announceAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\.hindcast" "" "${PROJECT_CLASS}"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${PROJECT_CLASS}" "" "Hindcast project"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${PROJECT_CLASS}" "AppUserModelID" "${APP_ID}"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${PROJECT_CLASS}\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${PROJECT_CLASS}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro announceAssociations
!macroend

!macro customUnInstall
  DeleteRegKey SHELL_CONTEXT "Software\Classes\.hindcast"
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${PROJECT_CLASS}"
  !insertmacro announceAssociations
!macroend
