"""Runs a command, and prints as JSON its status, its wall time and the CPU time of all its processes.

`time` misses a child that nobody waits for, such as the parser. A subreaper inherits those, and Node cannot be one.
"""
import ctypes, json, os, subprocess, sys, time

PR_SET_CHILD_SUBREAPER = 36
if ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0:
    sys.exit("This system cannot count the time of orphaned processes.")

start = time.perf_counter()
command = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
result = {"cpu": 0}
while True:
    try:
        pid, status, usage = os.wait4(-1, 0)
    except ChildProcessError:
        break
    result["cpu"] += usage.ru_utime + usage.ru_stime
    if pid == command.pid:
        result.update(wall=time.perf_counter() - start, status=os.waitstatus_to_exitcode(status))
print(json.dumps(result))
