#!/bin/bash -e
echo "${BASH_VERSION:+bash} in $PWD: $# $1"
touch greeted
exit "${2:-0}"
