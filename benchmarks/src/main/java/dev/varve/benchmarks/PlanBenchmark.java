package dev.varve.benchmarks;

import dev.varve.algorithms.plan.Strategy;
import dev.varve.algorithms.step.Program;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Times the planner's choice beside each plan that it could have chosen. */
record PlanBenchmark(Bench bench, Workload w1, int scale) {
    private static final int MANY_SNAPSHOTS = 256;

    void run(Report report) throws IOException {
        Table table =
                new Table("Whole command under each plan", "`auto`, s", "`lanes`", "`snapshots`", "`incremental`");
        for (Workload workload : List.of(w1, w1.windowed(), Workload.grid(bench, scale))) {
            rows(table, workload, List.of(Task.values()));
        }
        rows(table, w1.withSnapshots(MANY_SNAPSHOTS), List.of(Task.WCC, Task.BFS, Task.SSSP));
        report.add(table);
    }

    private void rows(Table table, Workload workload, List<Task> tasks) {
        Trial trial = new Trial(bench, workload);
        for (Task task : tasks) {
            Program program = trial.request(task).program();
            Bench.settle();
            Trial.Timed planned = trial.time(task, 1);
            List<Object> cells = new ArrayList<>(List.of(workload.name() + ": " + task.title, planned.whole()));
            for (Strategy strategy : List.of(Strategy.LANES, Strategy.SNAPSHOTS, Strategy.INCREMENTAL)) {
                cells.add(
                        strategy.obstacle(program).isPresent()
                                ? ""
                                : planned.checked(trial.time(task, 1, "--plan", strategy))
                                        .whole());
            }
            table.row(cells.toArray());
        }
    }
}
