name: Result of lrx test --deep on a retail copy
description: You own Lemmings Revolution, and have run the check. Please post the result, even if all was sound.
title: "Retail check: "
body:
  - type: markdown
    attributes:
      value: |
        We have no retail copy of the game, so your result tells us whether lrx reads the real files.

        Run `lrx test --deep --json GAME`, where `GAME` is the game's folder, its CD or an image of it.
        The JSON that it prints holds only the names of the game's files, offsets and counts.
        Please do not attach any of the game's files.
  - type: textarea
    id: report
    attributes:
      label: The JSON that lrx printed
      render: json
    validations:
      required: true
  - type: input
    id: edition
    attributes:
      label: Your copy of the game
      description: Its language, its publisher, and which official patch is installed, if you know.
  - type: input
    id: system
    attributes:
      label: Your system
      placeholder: Windows 11
