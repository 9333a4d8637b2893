# The test ends a process at any packet that it chooses, and changes the line's rate.
build/tests/test_drive: LDLIBS += -Wl,--wrap=link_send,--wrap=link_counters
