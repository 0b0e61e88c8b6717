@echo off
rem Starts Hessketch from bin\ of the unpacked archive.
rem   JAVA_HOME             the Java to use (17 or later); otherwise the one on the PATH
rem   HESSKETCH_JAVA_OPTS   JVM flags, separated by spaces, such as -Xmx8g
rem   HESSKETCH_CLASSPATH   jars to put ahead of ours
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if not exist "%JAVA%" goto nojava
if not defined JAVA_HOME where /q java || goto nojava
set "JAR=%~dp0..\lib\hessketch.jar"
set "FLAGS=-XX:MaxRAMPercentage=75 -XX:-UsePerfData -XX:+DisplayVMOutputToStderr -Xlog:disable"
if defined HESSKETCH_CLASSPATH goto classpath

"%JAVA%" %FLAGS% %HESSKETCH_JAVA_OPTS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%

:classpath
"%JAVA%" %FLAGS% %HESSKETCH_JAVA_OPTS% --add-exports=java.base/jdk.internal.module=ALL-UNNAMED ^
  --enable-native-access=ALL-UNNAMED -cp "%HESSKETCH_CLASSPATH%;%JAR%" io.github.hessketch.cli.Main %*
exit /b %ERRORLEVEL%

:nojava
echo hessketch: no Java found; install Java 17 or later, or set JAVA_HOME 1>&2
exit /b 2
