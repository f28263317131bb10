"""Badly behaved tasks, in a module that a child process can import."""

import time


def hang(channel):
    channel.report("hanging")
    time.sleep(3600)


def answer_when_replaced(channel):
    channel.report("waiting")
    while not channel.stop_requested():
        time.sleep(0.01)
    return "old"


def chatter(channel, answer):
    print("noise on standard output", flush=True)
    return answer
