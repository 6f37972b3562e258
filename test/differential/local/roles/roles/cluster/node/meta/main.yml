dependencies:
  - role: common
  - {role: common, word: needed}
  - {role: runtime, when: false}
