# One entry of the sequence that yaml-cpp's `parse` reads. It has each kind of node and of scalar.
- name: &name plain text
  again: *name
  quoted: ["two\twords \u00e9", 'it''s', ~, 3.5e2, true]
  flow: {a: 1, b: [x, {y: z}], ? c : , "d": null}
  literal: |
    first line
      second line
  folded: >-
    one long
    line
  ? [a, key]
  : !!set {left, right}
  tagged: !local &shared
    - !<tag:example.com,2000:item> 1
    - - nested
      - !!binary aGVsbG8=
  shared: *shared
