# Fetches the package lists that the steps of one build share.
apt-get update --error-on=any
