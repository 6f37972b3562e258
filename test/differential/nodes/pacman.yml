- hosts: all
  become: true
  gather_facts: false
  vars:
    scenario:
      files: [/etc/pacman.conf]
      differences:
        - task: Change packages*
          field: results.6.packages
          why: Slipway lists a removed package by its name, as it does all others.
        - task: [Update, Change packages*, Upgrade all, Ask for*]
          field: [msg, cmd, stdout*, stderr*]
          why: Slipway calls pacman with other options, and gives all that it prints.
        - task: Install pacman
          field: [stdout*, stderr*, cache_update_time]
          why: What apt prints, and when it ran, differ from run to run.
  tasks:
    - name: Install pacman
      apt: { name: pacman-package-manager, update_cache: true, install_recommends: false }
    - name: Build a repository
      shell: |
        mkdir -p /srv/arch /var/lib/pacman && cd /srv/arch
        package() {
          printf 'pkgname = %s\npkgver = %s-1\narch = any\ngroup = small\n' $1 $2 >.PKGINFO
          tar -czf $1-$2-1-any.pkg.tar.gz .PKGINFO
          mkdir $1-$2-1
          printf '%%FILENAME%%\n%s\n\n%%NAME%%\n%s\n\n%%VERSION%%\n%s-1\n\n%%GROUPS%%\nsmall\n\n%%CSIZE%%\n%s\n\n' \
            $1-$2-1-any.pkg.tar.gz $1 $2 $(stat -c %s $1-$2-1-any.pkg.tar.gz) >$1-$2-1/desc
        }
        package tiny 1.0; package tiny 2.0; package other 1.0; package seed 1.0; package needed 1.0
        tar -czf own.db tiny-2.0-1 other-1.0-1
        printf '[options]\nSigLevel = Never\n[own]\nServer = file:///srv/arch\n' >/etc/pacman.conf
        # Under Ansible the module fails unless a package and a dependency are installed.
        pacman -U --noconfirm seed-1.0-1-any.pkg.tar.gz >/dev/null
        pacman -U --noconfirm --asdeps needed-1.0-1-any.pkg.tar.gz >/dev/null
    - name: Update
      community.general.pacman: { update_cache: true }
      loop: [1, 2]
      register: updated
    - name: Change packages step by step
      community.general.pacman: { name: "{{ item.0 }}", state: "{{ item.1 }}" }
      loop:
        - [/srv/arch/tiny-1.0-1-any.pkg.tar.gz, present]
        - [tiny, present]
        - [tiny, latest]
        - [tiny, latest]
        - [small, present]
        - [small, present]
        - [other, absent]
        - [other, absent]
      register: steps
    - name: Upgrade all
      community.general.pacman: { upgrade: true }
      register: upgraded
    - name: Ask for a package that does not exist
      community.general.pacman: { name: missing }
      register: unknown
      ignore_errors: true
    - name: List the packages
      command: pacman -Q
      register: left
