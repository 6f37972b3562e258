allow_duplicates: yes
dependencies:
