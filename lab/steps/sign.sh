# Sourced. sign_release KEY FOLDER FIELD=VALUE...: writes a repository's Release file, and signs it in both of apt's ways.
sign_release() {
  local key=$1 folder=$2 field options=()
  for field in "${@:3}"; do options+=(-o "APT::FTPArchive::Release::$field"); done
  apt-ftparchive "${options[@]}" release "$folder" >/tmp/Release
  mv /tmp/Release "$folder/"
  gpg --batch --import "/mnt/steps/keys/$key.key"
  gpg --batch --clearsign -o "$folder/InRelease" "$folder/Release"
  gpg --batch --armor --detach-sign -o "$folder/Release.gpg" "$folder/Release"
}
