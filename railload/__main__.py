"""The start of the command. Ctrl-C gives no traceback even while it loads."""

import sys


def start() -> None:
    try:
        from railload.cli.app import main
    except KeyboardInterrupt:
        sys.exit(130)
    main()


if __name__ == "__main__":
    start()
