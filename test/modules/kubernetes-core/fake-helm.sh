#!/bin/sh
# Answers as helm's documentation says, for one release and one repository, from files beside itself.
cd "$(dirname "$0")" || exit
echo "$*" >>calls
case "$1 $2" in
  'list '*) cat release 2>/dev/null || echo '[]' ;;
  'get values') cat values; echo ;;
  'show chart') printf 'apiVersion: v2\nname: web\nversion: %s\n' "$(cat newest)" ;;
  'upgrade --install')
    cat >values
    printf '[{"name":"site","revision":"1","status":"deployed","chart":"web-%s"}]\n' "$(cat newest)" >release ;;
  'uninstall '*) rm release ;;
  'repo list') cat repositories 2>/dev/null || { echo 'Error: no repositories to show' >&2; exit 1; } ;;
  'repo add') cat >password; printf '[{"name":"%s","url":"%s"}]\n' "$3" "$4" >repositories ;;
  'repo remove') rm repositories ;;
  'repo update') echo 2.0.0 >newest ;;
  *) echo "Error: unknown command \"$1\" for \"helm\"" >&2; exit 1 ;;
esac
