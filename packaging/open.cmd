@"%~dp0app\foothold.exe" open || pause
