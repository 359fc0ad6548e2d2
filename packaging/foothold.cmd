@"%~dp0app\foothold.exe" %*
