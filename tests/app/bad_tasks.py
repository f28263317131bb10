"""Badly behaved tasks, in a module that a child process can import."""

import time


def hang(channel):
    channel.report("hanging")
    time.sleep(3600)


def chatter(channel, answer):
    print("noise on standard output", flush=True)
    return answer
