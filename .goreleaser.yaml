version: 2
project_name: vfdemu

before:
  hooks:
    - bash .ci/release-files

builds:
  - main: ./cmd/vfdemu
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64, arm]
    goarm: ["6"] # every Raspberry Pi runs it
    ignore:
      - {goos: darwin, goarch: arm}
      - {goos: windows, goarch: arm}
    flags: [-trimpath, -buildvcs=true]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

snapshot:
  version_template: "{{ incpatch .Version }}-snapshot.g{{ .ShortCommit }}{{ if .IsGitDirty }}.dirty{{ end }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    wrap_in_directory: true
    files:
      - LICENSE
      - THIRD-PARTY-LICENSES
      - README.md
      - docs
      - completions
      - man

nfpms:
  - formats: [deb]
    file_name_template: "{{ .ConventionalFileName }}"
    maintainer: The vfdemu authors
    description: |-
      Emulator of 2x20 customer displays
      vfdemu stands in for the customer display of a shop counter, on a pty, a
      serial port or TCP, so that point-of-sale software can be developed and
      tested without one.
    license: MIT
    section: devel
    priority: optional
    mtime: "{{ .CommitDate }}"
    contents:
      - src: completions/vfdemu.bash
        dst: /usr/share/bash-completion/completions/vfdemu
      - src: completions/vfdemu.zsh
        dst: /usr/share/zsh/vendor-completions/_vfdemu
      - src: completions/vfdemu.fish
        dst: /usr/share/fish/vendor_completions.d/vfdemu.fish
      - src: man/*.1.gz
        dst: /usr/share/man/man1/
      - src: LICENSE
        dst: /usr/share/doc/vfdemu/copyright
      - src: LICENSE
        dst: /usr/share/doc/vfdemu/LICENSE
      - src: THIRD-PARTY-LICENSES
        dst: /usr/share/doc/vfdemu/THIRD-PARTY-LICENSES
      - src: README.md
        dst: /usr/share/doc/vfdemu/README.md
      - src: docs
        dst: /usr/share/doc/vfdemu/docs
        type: tree

checksum:
  name_template: checksums.txt

# A release is the files in dist/. Nothing is uploaded.
release:
  disable: true
