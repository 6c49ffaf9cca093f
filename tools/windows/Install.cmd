@echo off
if not exist "%~dp0python\python.exe" goto still_zipped
"%~dp0python\python.exe" -B -m childmort.addin.windows.setup
set status=%errorlevel%
pause
exit /b %status%

:still_zipped
echo First right-click the zip file, and choose Extract All.
echo Faites d'abord un clic droit sur le fichier zip, puis Extraire tout.
echo Primero haga clic derecho en el archivo zip y elija Extraer todo.
echo Primeiro clique com o botao direito no arquivo zip e escolha Extrair Tudo.
pause
exit /b 1
