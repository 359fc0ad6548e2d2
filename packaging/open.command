#!/bin/sh
exec "$(dirname "$0")/app/foothold" open
