// Writes its arguments to arguments.txt in UTF-16, one a line, parsed as Electron parses them. Node uses the C runtime's parser.
#include <windows.h>

#include <cstdio>
#include <cwchar>

int main() {
  int count = 0;
  wchar_t** arguments = CommandLineToArgvW(GetCommandLineW(), &count);
  FILE* file = std::fopen("arguments.txt", "wb");
  for (int i = 1; i < count; ++i) {
    std::fwrite(arguments[i], sizeof(wchar_t), std::wcslen(arguments[i]), file);
    std::fwrite(L"\n", sizeof(wchar_t), 1, file);
  }
  return std::fclose(file);
}
