; A per-user installer. downloads.py defines VERSION, FILES, REMOVALS, ICON and OUTPUT.
!ifndef NSIS_WIN32_MAKENSIS
  Target amd64-unicode ; a 64-bit wine runs no other; NSIS for Windows has only the 32-bit stubs
!endif
Unicode true
!include LogicLib.nsh
!include MUI2.nsh

!define NAME "ISC Editor"
!define PROGRAM "$INSTDIR\iscedit.exe"
!define CLASSES "Software\Classes"
!define FILE_TYPE "iscedit.file"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\iscedit"

Name "${NAME}"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation
BrandingText "${NAME} ${VERSION}"

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${PROGRAM}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be opened for writing, and would lose its libraries under it.
!macro RequireNotRunning FILE
  ${If} ${FileExists} "$INSTDIR\${FILE}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${FILE}" a
    ${If} ${Errors}
      MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Close ${NAME} first: ${FILE} is running." \
        /SD IDCANCEL IDRETRY retry
      Abort
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

!macro RequireClosed
  retry: ; both again, since either may have been started while the message was shown
  !insertmacro RequireNotRunning iscedit.exe
  !insertmacro RequireNotRunning iscedit-cli.exe
!macroend

Section
  !insertmacro RequireClosed
  ; An older version's libraries must not mix with these.
  IfFileExists "$INSTDIR\uninstall-iscedit.exe" 0 +2
    ExecWait '"$INSTDIR\uninstall-iscedit.exe" /S _?=$INSTDIR'
  SetOutPath "$INSTDIR"
  File /r "${FILES}"
  WriteUninstaller "$INSTDIR\uninstall-iscedit.exe"
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${PROGRAM}"

  ; OpenWithProgids offers the program for .txt files without becoming their default.
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "ODTK ISC file"
  WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"${PROGRAM}" "%1"'
  WriteRegStr HKCU "${CLASSES}\.txt\OpenWithProgids" "${FILE_TYPE}" ""

  WriteRegStr HKCU "${UNINSTALL}" DisplayName "${NAME}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "${PROGRAM}"
  WriteRegStr HKCU "${UNINSTALL}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall-iscedit.exe"'
  WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RequireClosed
  !include "${REMOVALS}"
  Delete "$INSTDIR\uninstall-iscedit.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${NAME}.lnk"
  DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
  DeleteRegValue HKCU "${CLASSES}\.txt\OpenWithProgids" "${FILE_TYPE}"
  DeleteRegKey HKCU "${UNINSTALL}"
SectionEnd
