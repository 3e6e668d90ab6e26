@echo off
rem Runs hierstack. JAVA_HOME chooses the Java (17 or later); HIERSTACK_OPTS adds flags for it.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -Xlog:disable -Xlog:all=warning:stderr -XX:+DisplayVMOutputToStderr %HIERSTACK_OPTS% ^
  --add-exports=java.base/jdk.internal.module=ALL-UNNAMED ^
  -cp "%~dp0..\lib\*" io.hierstack.cli.Main %*
exit /b %ERRORLEVEL%
