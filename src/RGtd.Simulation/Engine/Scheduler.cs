namespace RGtd.Simulation;

/// <summary>
/// Cuts an experiment into batches, and hands them to the threads. The lanes hold either some runs of one setting, or
/// some settings on one run's stream. Both give the same bits. A batch of agents has any runs of one variant of a rule.
/// </summary>
internal sealed class Scheduler(
    PreparedExperiment prepared, IProgress<double>? progress, CancellationToken cancellation)
{
    // A stream is walked, and its progress reported, so many steps at a time.
    private const int Stretch = 16 * DivergenceJudge.Period;

    // A batch has fewer agents than it could where their weights together would pass so many.
    private const int MostWeights = 1 << 23;

    private readonly Lock _lock = new();
    private double _done;

    /// <summary>One thread's work at a time. It gives some tables, each with the places of its records.</summary>
    /// <param name="report">Gets each further share of it that is done.</param>
    private delegate IEnumerable<(RecordPlace[] Places, RecordTable Table)> Batch(Action<double> report);

    private Plan Plan => prepared.Plan;

    /// <summary>The records of some consecutive runs, as [setting][run].</summary>
    public RunRecord[][] Run(int firstRun, int runs)
    {
        Batch[] batches = prepared.First is AgentTask ? OfAgents(firstRun, runs) : OfLanes(firstRun, runs);
        RunRecord[][] records = [.. Plan.Settings.Select(_ => new RunRecord[runs])];

        void Run(Batch batch)
        {
            foreach ((RecordPlace[] places, RecordTable table) in batch(share => Report(share / batches.Length)))
            {
                for (int place = 0; place < places.Length; place++)
                {
                    records[places[place].Setting][places[place].Run - firstRun] = table[place];
                }
            }
        }

        Workers.Do(batches, Run, prepared.Threads, cancellation);
        return records;
    }

    private Batch[] OfLanes(int firstRun, int runs)
    {
        int[][] groups = SettingsThatShareLanes();
        int[] sizes = Array.ConvertAll(groups, group => group.Length);
        bool settingsInLanes = prepared.KeepsRunsApart
            || (prepared.SettingsInLanes ?? KernelPlanner.PrefersSharedStream(sizes, runs, prepared.Width));
        KernelShape shape = settingsInLanes ? KernelShape.SharedStream : KernelShape.OwnStreams;

        Batch BatchOf(LaneLayout layout) => report =>
        {
            RecordPlace[][] fillings = settingsInLanes ? LanesOfSettings(groups, layout.FirstRun) : LanesOfRuns(layout);
            return fillings.Zip(RunBatch(fillings, shape, layout, report));
        };
        return Array.ConvertAll(settingsInLanes ? OneRunEach(firstRun, runs) : RunsInLanes(firstRun, runs), BatchOf);
    }

    private Batch[] OfAgents(int firstRun, int runs)
    {
        Batch BatchOf(RecordPlace[] places) => report =>
        {
            var task = (AgentTask)prepared.TasksOf(places[0].Run);
            (Setting, int)[] learners = Array.ConvertAll(places, place => (Plan.Settings[place.Setting], place.Run));
            return [(places, new AgentBatch(Plan, task, learners, prepared.Options).Run(report, cancellation))];
        };

        long perThread = (((long)runs * Plan.Settings.Length) + prepared.Threads - 1) / prepared.Threads;
        int size = (int)Math.Clamp(Math.Min(perThread, MostWeights / Plan.VectorLength), 1, World.MostAgents);
        var alike =
            from setting in Plan.Settings.Index()
            from run in Enumerable.Range(firstRun, runs)
            group new RecordPlace(setting.Index, run) by (
                setting.Item.Algorithm.Variant, prepared.KeepsRunsApart ? run : 0);
        return [.. alike.SelectMany(places => places.Chunk(size)).Select(BatchOf)];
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

    private RecordTable[] RunBatch(
        RecordPlace[][] fillings, KernelShape shape, LaneLayout layout, Action<double> report)
    {
        var taskSet = (TaskSet)prepared.TasksOf(layout.FirstRun);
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
            report((double)(until - step) / Plan.Steps);
        }

        Array.ForEach(batches, batch => batch.End());
        RecordTable TableOf(int lanes)
        {
            RecordTable[] ofTasks = Array.ConvertAll(banks, task => task[lanes].Records());
            return Plan.Targets.IsEmpty ? ofTasks[0] : RecordTable.MeanOf(ofTasks, Plan.KeepsTargets);
        }

        return [.. Enumerable.Range(0, fillings.Length).Select(TableOf)];
    }

    private void Report(double share)
    {
        lock (_lock)
        {
            _done += share;
            progress?.Report(Math.Round(_done, digits: 9));
        }
    }

    /// <summary>A place in the records of an experiment. Each lane of a bank has one.</summary>
    private readonly record struct RecordPlace(int Setting, int Run);
}
