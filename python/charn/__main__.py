"""The `charn` command."""

import signal
import sys

from charn import _native


def main() -> int:
    """Runs the command line, and returns its exit status."""
    # Python would keep Ctrl-C waiting until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["charn", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
