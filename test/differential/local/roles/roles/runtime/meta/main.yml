galaxy_info: {author: nobody, min_ansible_version: 2.9}
dependencies: [common]
