#!/bin/sh
# ssh runs this to ask a question. It goes to Slipway on ssh's stderr, and the answer comes back through a named pipe.
printf '%s %s %s %s%s\n' "$SLIPWAY_ASKPASS_MARKER" "$PPID" "${SSH_ASKPASS_PROMPT:-ask}" "$1" "$SLIPWAY_ASKPASS_MARKER" >&2
[ "$SSH_ASKPASS_PROMPT" != none ] || exit 0
IFS= read -r answer <"$SLIPWAY_ASKPASS_ANSWERS" && printf '%s\n' "$answer"
