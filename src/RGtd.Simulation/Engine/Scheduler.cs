using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>
/// Cuts a job into batches, and hands them to the threads. The lanes hold either some runs of one setting, or some settings
/// on one run's stream. Both give the same bits.
/// </summary>
internal sealed class Scheduler(PreparedExperiment job, IProgress<double>? progress, CancellationToken cancellation)
{
    // A stream is walked, and its progress reported, so many steps at a time.
    private const int Stretch = 16 * DivergenceJudge.Period;

    private long _stepsDone;

    private Plan Plan => job.Plan;

    /// <summary>The records of some consecutive runs, as [setting][run].</summary>
    public RunRecord[][] Run(int firstRun, int runs)
    {
        int[][] groups = SettingsThatShareLanes();
        int[] sizes = Array.ConvertAll(groups, group => group.Length);
        bool settingsInLanes = job.KeepsRunsApart || (job.SettingsInLanes ?? KernelPlanner.PrefersSharedStream(sizes, runs, job.Width));
        LaneLayout[] batches = settingsInLanes ? OneRunEach(firstRun, runs) : RunsInLanes(firstRun, runs);

        RunRecord[][] records = [.. Plan.Settings.Select(_ => new RunRecord[runs])];
        void Run(LaneLayout layout)
        {
            Entrant[][] teams = settingsInLanes ? TeamsOfSettings(groups, layout.FirstRun) : TeamsOfRuns(layout);
            KernelShape shape = settingsInLanes ? KernelShape.SharedStream : KernelShape.OwnStreams;
            RecordBook[] books = Play(teams, shape, layout, steps => Report(steps, batches.Length));
            foreach ((Entrant[] team, RecordBook book) in teams.Zip(books))
            {
                for (int place = 0; place < team.Length; place++)
                {
                    records[team[place].Setting][team[place].Run - firstRun] = book[place];
                }
            }
        }

        Workers.Do(batches, Run, job.Threads, cancellation);
        return records;
    }

    private static Entrant[][] TeamsOfSettings(int[][] groups, int run) =>
        Array.ConvertAll(groups, group => Array.ConvertAll(group, setting => new Entrant(setting, run)));

    private static LaneLayout[] OneRunEach(int firstRun, int runs) =>
        [.. Enumerable.Range(firstRun, runs).Select(run => new LaneLayout(run, Runs: 1, Width: 1))];

    private LaneLayout[] RunsInLanes(int firstRun, int runs)
    {
        // Two vectors of runs keep a core busy. One will do if that gives an idle core some work.
        int size = runs <= job.Threads * job.Width ? job.Width : 2 * job.Width;
        return [.. Enumerable.Range(firstRun, runs).Chunk(size).Select(part => new LaneLayout(part[0], part.Length, job.Width))];
    }

    private int[][] SettingsThatShareLanes()
    {
        bool measuresDistance = Plan.Metrics.Contains(Metric.FixedPointDistance);
        object KindOf(Algorithm algorithm) =>
            (algorithm.Variant, algorithm.Importance, algorithm.TraceDecay, measuresDistance ? Meter.DistanceKind(algorithm) : null);

        IEnumerable<int> settings = Enumerable.Range(0, Plan.Settings.Length);
        return [.. settings.GroupBy(setting => KindOf(Plan.Settings[setting].Algorithm)).Select(group => group.ToArray())];
    }

    private Entrant[][] TeamsOfRuns(LaneLayout layout)
    {
        int[] runs = [.. Enumerable.Range(layout.FirstRun, layout.Runs)];
        Entrant[] TeamOf(int setting) => Array.ConvertAll(runs, run => new Entrant(setting, run));
        return [.. Enumerable.Range(0, Plan.Settings.Length).Select(TeamOf)];
    }

    private RecordBook[] Play(Entrant[][] teams, KernelShape shape, LaneLayout layout, Action<long> report)
    {
        Ensemble ensemble = job.EnsembleOf(layout.FirstRun);
        SharedWalk? walk = ensemble.BeginWalk(Plan.Seed, layout.FirstRun);
        Setting[] SettingsOf(Entrant[] team) => Array.ConvertAll(team, entrant => Plan.Settings[entrant.Setting]);
        Setting[][] lineups = Array.ConvertAll(teams, SettingsOf);
        Track[] TracksOn(Stage stage) => Array.ConvertAll(lineups, settings => new Track(job, stage, settings, shape));
        Track[][] tracks = Array.ConvertAll(ensemble.Stages, TracksOn);

        // Each view of the features draws the same steps for itself.
        Batch[] batches =
        [
            .. from stage in tracks.Index()
               from view in stage.Item.GroupBy(track => track.View)
               let drawn = layout with { Columns = job.Columns, Precision = job.Precision, Visits = walk?.Visits[stage.Index] }
               select new Batch(Plan, view.Key.Draw(drawn), [.. view]),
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
        RecordBook BookOf(int team)
        {
            RecordBook[] ofStages = Array.ConvertAll(tracks, stage => stage[team].Records());
            return Plan.Targets.IsEmpty ? ofStages[0] : RecordBook.MeanOf(ofStages, Plan.KeepsTargets);
        }

        return [.. Enumerable.Range(0, teams.Length).Select(BookOf)];
    }

    private void Report(long steps, int batches)
    {
        long done = Interlocked.Add(ref _stepsDone, steps);
        progress?.Report((double)done / job.Plan.Steps / batches);
    }

    /// <summary>A place in the records of an experiment. A team of them fills the lanes of one bank.</summary>
    private readonly record struct Entrant(int Setting, int Run);
}
