package dev.varve.ingestjob;

import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/** Flink's key groups as one task sees them. Each has a fixed key under which group-wide state is stored. */
final class KeyGroups {
    private final TaskInfo task;
    private final String[] keys;

    KeyGroups(TaskInfo task) {
        this.task = task;
        keys = new String[task.getMaxNumberOfParallelSubtasks()];
        for (int candidate = 0, found = 0; found < keys.length; candidate++) {
            String key = "group " + candidate;
            if (keys[of(key)] == null) {
                keys[of(key)] = key;
                found++;
            }
        }
    }

    int of(String key) {
        return KeyGroupRangeAssignment.assignToKeyGroup(key, keys.length);
    }

    String keyIn(int keyGroup) {
        return keys[keyGroup];
    }

    boolean owns(String key) {
        return KeyGroupRangeAssignment.assignKeyToParallelOperator(key, keys.length, task.getNumberOfParallelSubtasks())
                == task.getIndexOfThisSubtask();
    }
}
