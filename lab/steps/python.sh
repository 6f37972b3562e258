# A layer with what Ansible needs on a node.
apt-get install python3 python3-apt
apt-get clean
