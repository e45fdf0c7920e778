namespace RGtd.Simulation;

/// <summary>
/// Cuts an experiment into batches, and hands them to the threads. The lanes hold either some runs of one setting, or
/// some settings on one run's stream. Both give the same bits.
/// </summary>
internal sealed class Scheduler(
    PreparedExperiment prepared, IProgress<double>? progress, CancellationToken cancellation)
{
    // A stream is walked, and its progress reported, so many steps at a time.
    private const int Stretch = 16 * DivergenceJudge.Period;

    private long _stepsDone;

    private Plan Plan => prepared.Plan;

    /// <summary>The records of some consecutive runs, as [setting][run].</summary>
    public RunRecord[][] Run(int firstRun, int runs)
    {
        int[][] groups = SettingsThatShareLanes();
        int[] sizes = Array.ConvertAll(groups, group => group.Length);
        bool settingsInLanes = prepared.KeepsRunsApart
            || (prepared.SettingsInLanes ?? KernelPlanner.PrefersSharedStream(sizes, runs, prepared.Width));
        LaneLayout[] batches = settingsInLanes ? OneRunEach(firstRun, runs) : RunsInLanes(firstRun, runs);

        RunRecord[][] records = [.. Plan.Settings.Select(_ => new RunRecord[runs])];
        void Run(LaneLayout layout)
        {
            RecordPlace[][] fillings = settingsInLanes ? LanesOfSettings(groups, layout.FirstRun) : LanesOfRuns(layout);
            KernelShape shape = settingsInLanes ? KernelShape.SharedStream : KernelShape.OwnStreams;
            RecordTable[] tables = RunBatch(fillings, shape, layout, steps => Report(steps, batches.Length));
            foreach ((RecordPlace[] lanes, RecordTable table) in fillings.Zip(tables))
            {
                for (int place = 0; place < lanes.Length; place++)
                {
                    records[lanes[place].Setting][lanes[place].Run - firstRun] = table[place];
                }
            }
        }

        Workers.Do(batches, Run, prepared.Threads, cancellation);
        return records;
    }

    private static RecordPlace[][] LanesOfSettings(int[][] groups, int run) =>
        Array.ConvertAll(groups, group => Array.ConvertAll(group, setting => new RecordPlace(setting, run)));

    private static LaneLayout[] OneRunEach(int firstRun, int runs) =>
        [.. Enumerable.Range(firstRun, runs).Select(run => new LaneLayout(run, Runs: 1, Width: 1))];

    private LaneLayout[] RunsInLanes(int firstRun, int runs)
    {
        // Two vectors of runs keep a core busy. One will do if that gives an idle core some work.
        int size = runs <= prepared.Threads * prepared.Width ? prepared.Width : 2 * prepared.Width;
        IEnumerable<int[]> parts = Enumerable.Range(firstRun, runs).Chunk(size);
        return [.. parts.Select(part => new LaneLayout(part[0], part.Length, prepared.Width))];
    }

    private int[][] SettingsThatShareLanes()
    {
        bool measuresDistance = Plan.Metrics.Contains(Metric.FixedPointDistance);
        object? DistanceOf(Algorithm algorithm) => measuresDistance ? MetricNorms.DistanceKind(algorithm) : null;
        object KindOf(Algorithm algorithm) =>
            (algorithm.Variant, algorithm.Importance, algorithm.TraceDecay, DistanceOf(algorithm));

        IEnumerable<int> settings = Enumerable.Range(0, Plan.Settings.Length);
        return [.. settings.GroupBy(setting => KindOf(Plan.Settings[setting].Algorithm)).Select(group => group.ToArray())];
    }

    private RecordPlace[][] LanesOfRuns(LaneLayout layout)
    {
        int[] runs = [.. Enumerable.Range(layout.FirstRun, layout.Runs)];
        RecordPlace[] LanesOf(int setting) => Array.ConvertAll(runs, run => new RecordPlace(setting, run));
        return [.. Enumerable.Range(0, Plan.Settings.Length).Select(LanesOf)];
    }

    private RecordTable[] RunBatch(RecordPlace[][] fillings, KernelShape shape, LaneLayout layout, Action<long> report)
    {
        TaskSet taskSet = prepared.TasksOf(layout.FirstRun);
        SharedWalk? walk = taskSet.BeginWalk(Plan.Seed, layout.FirstRun);
        Setting[] SettingsOf(RecordPlace[] lanes) => Array.ConvertAll(lanes, place => Plan.Settings[place.Setting]);
        Setting[][] settingsOfBanks = Array.ConvertAll(fillings, SettingsOf);
        MeasuredBank[] BanksOn(PredictionTask task) =>
            Array.ConvertAll(settingsOfBanks, settings => new MeasuredBank(prepared, task, settings, shape));
        MeasuredBank[][] banks = Array.ConvertAll(taskSet.Tasks, BanksOn);

        // Each view of the features draws the same steps for itself.
        BankGroup[] batches =
        [
            .. from task in banks.Index()
               from view in task.Item.GroupBy(bank => bank.View)
               let visits = walk?.Visits[task.Index]
               let drawn = layout with { Columns = prepared.Columns, Precision = prepared.Precision, Visits = visits }
               select new BankGroup(Plan, view.Key.Draw(drawn), [.. view]),
        ];
        for (long step = 0; step < Plan.Steps; step += Stretch)
        {
            cancellation.ThrowIfCancellationRequested();
            long until = Math.Min(Plan.Steps, step + Stretch);
            walk?.Advance(until);
            Array.ForEach(batches, batch => batch.Advance(until, cancellation));
            report(until - step);
        }

        Array.ForEach(batches, batch => batch.End());
        RecordTable TableOf(int lanes)
        {
            RecordTable[] ofTasks = Array.ConvertAll(banks, task => task[lanes].Records());
            return Plan.Targets.IsEmpty ? ofTasks[0] : RecordTable.MeanOf(ofTasks, Plan.KeepsTargets);
        }

        return [.. Enumerable.Range(0, fillings.Length).Select(TableOf)];
    }

    private void Report(long steps, int batches)
    {
        long done = Interlocked.Add(ref _stepsDone, steps);
        progress?.Report((double)done / prepared.Plan.Steps / batches);
    }

    /// <summary>A place in the records of an experiment. Each lane of a bank has one.</summary>
    private readonly record struct RecordPlace(int Setting, int Run);
}
