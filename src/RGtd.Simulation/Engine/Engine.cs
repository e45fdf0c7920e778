using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using RGtd.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>Runs an experiment: batches of runs go to the threads, and the runs of a batch to the lanes.</summary>
internal sealed class Engine
{
    // A run has diverged when its error is this many times the largest of its first error, the values and the rewards.
    private const double Explosion = 1e6;

    // Above this, the eigenvalues of the expected update would take longer than the runs.
    private const int LargestAnalysed = 128;
    private const long MostRecordedNumbers = 1L << 29;

    private readonly Subject _subject;
    private readonly LearnerOptions _options;
    private readonly Dictionary<Algorithm, (Gauge[] Gauges, double Limit, Lazy<bool> IsUnstable)> _measures;
    private readonly long[] _curveSteps;
    private readonly int _threads;
    private readonly int _width;
    private readonly CancellationToken _cancellation;

    public Engine(Experiment experiment, CancellationToken cancellation)
    {
        Guard.InRange(experiment.Runs, 1, 10_000_000, "The number of runs");
        Guard.InRange(experiment.Steps, 1, Experiment.MostSteps, "The number of steps");
        long recordEvery = Math.Min(experiment.Steps, Guard.InRange(experiment.RecordEvery ?? Math.Max(1, experiment.Steps / 100), 1, long.MaxValue, "The distance between records"));
        (_threads, _cancellation) = ((int)Guard.InRange(experiment.Threads ?? Environment.ProcessorCount, 1, 4096, "The number of threads"), cancellation);
        _subject = experiment.Problem is { } problem
            ? Subject.Of(problem, experiment.Sampling ?? Sampling.Iid, experiment.Seed)
            : Subject.Of(experiment.Simulator!, experiment.Sampling ?? Sampling.Trajectory, experiment.Seed, cancellation);
        _options = new() { Kernel = experiment.Kernel, VectorBits = experiment.VectorBits, InitialWeights = _subject.InitialWeights };

        ClosedForm form = _subject.Form;
        SettingGrid grid = experiment.Grid.StepSizes.Count > 0 ? experiment.Grid : experiment.Grid with { StepSizes = [StepSize.Decaying(1, 30)] };
        ImmutableArray<Setting> settings = grid.Expand(() => form.AutomaticC);
        KernelInfo kernel = KernelRegistry.Select(settings[0].Algorithm.Rule, form.FeatureCount, KernelShape.OwnStreams, _options).Info;
        (Kernel, _width) = (kernel.ToString(), kernel.VectorBits / 64);

        Gauge[] common = _subject.Truth is var (best, valueError) ? [new(new(Matrix.Build.DenseIdentity(form.FeatureCount), best)), new(valueError)] : [];
        var rmspbe = new Gauge(new(form.Spectrum.Left.TransposeThisAndMultiply(form.Spectrum.Interaction), -form.Spectrum.Pull));
        _measures = settings.Select(setting => setting.Algorithm).Distinct().ToDictionary(algorithm => algorithm, algorithm => Measures(algorithm, [.. common, rmspbe]));
        Plan = new()
        {
            Problem = _subject.Name,
            Fingerprint = _subject.Fingerprint,
            Version = typeof(Engine).Assembly.GetName().Version!.ToString(3),
            Command = experiment.Problem is null ? "" : CommandLine.For(experiment, grid, _subject.Sampling, recordEvery),
            FeatureCount = form.FeatureCount,
            Discount = _subject.Discount,
            Runs = experiment.Runs,
            Steps = experiment.Steps,
            Seed = experiment.Seed,
            Sampling = _subject.Sampling,
            RecordEvery = recordEvery,
            Metrics = [.. Enum.GetValues<Metric>().TakeLast(common.Length + 2)],
            Settings = settings,
            References = [.. settings.Select(setting => Reference(setting.Algorithm))],
            Warnings = [.. _subject.Warnings, .. grid.UnusedParameters().Select(Catalogue.UnusedParameter), .. _measures.SelectMany(pair => EquationDiagnosis.OfPenalty(form, pair.Key).Concat(pair.Key.Rule.Info.FixedPoint == Rules.FixedPointKind.Unregularized && pair.Value.IsUnstable.Value ? [Catalogue.UnstableRule(pair.Key)] : [])).Distinct()],
        };
        _curveSteps = Plan.CurveSteps();
        if ((long)Plan.Runs * settings.Length * ((_curveSteps.Length * Plan.Metrics.Length) + form.FeatureCount + 20) > MostRecordedNumbers)
        {
            throw new ArgumentException("These runs and settings would record more than 4 GiB. Record less often, or split the settings over several experiments.");
        }
    }

    public Plan Plan { get; }

    public string Kernel { get; }

    /// <summary>The records of some consecutive runs, as [setting][run].</summary>
    public RunRecord[][] Run(int firstRun, int runs, IProgress<double>? progress)
    {
        // Two blocks of lanes keep a core busy; one will do if that gives an idle core some work.
        int size = runs <= _threads * _width ? _width : 2 * _width, batches = (runs + size - 1) / size;
        RunRecord[][] records = [.. Plan.Settings.Select(_ => new RunRecord[runs])];
        long done = 0;
        try
        {
            Parallel.For(0, batches, new ParallelOptions { MaxDegreeOfParallelism = _threads, CancellationToken = _cancellation }, batch =>
            {
                Track[] tracks = RunBatch(firstRun + (batch * size), Math.Min(size, runs - (batch * size)), steps => progress?.Report((double)Interlocked.Add(ref done, steps) / Plan.Steps / batches));
                foreach ((int setting, Track track) in tracks.Index())
                {
                    track.Finish().Select(record => Judge(record, Plan.Settings[setting].Algorithm)).ToArray().CopyTo(records[setting], batch * size);
                }
            });
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }

        return records;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Track[] RunBatch(int firstRun, int runs, Action<long> advance)
    {
        Track[] tracks =
        [
            .. Plan.Settings.Select(setting => new Track(
                new(setting.Algorithm.Rule, Plan.FeatureCount, runs, KernelShape.OwnStreams, _options), LearnerState.Initial(setting, Plan.FeatureCount, Plan.Discount, _options),
                runs, _measures[setting.Algorithm].Gauges, _measures[setting.Algorithm].Limit, _curveSteps.Length)),
        ];
        LaneSamples samples = _subject.Samples(firstRun, runs, tracks[0].Bank.Blocks * _width, _width);
        var byStepSize = Enumerable.Range(0, tracks.Length).GroupBy(i => Plan.Settings[i].StepSize).Select(group => (StepSize: group.Key, Members: group.ToArray())).ToArray();
        var stepSizes = new double[samples.Capacity];
        Array.ForEach(tracks, track => track.Measure(0));
        int point = 1;
        for (long step = 0, reported = 0; step < Plan.Steps;)
        {
            int rows = (int)Math.Min(samples.Capacity, Math.Min(Plan.Steps - step, Plan.RecordEvery - (step % Plan.RecordEvery)));
            samples.Draw(rows);
            foreach ((StepSize stepSize, int[] members) in byStepSize)
            {
                stepSize.Fill(step, stepSizes.AsSpan(0, rows));
                foreach (int member in members)
                {
                    if (!tracks[member].AllDiverged)
                    {
                        KernelCall call = samples.Call(rows, Plan.Settings[member].Algorithm.Importance, stepSizes);
                        tracks[member].Bank.Run(ref call);
                    }
                }
            }

            step += rows;
            _cancellation.ThrowIfCancellationRequested();
            if (step % Plan.RecordEvery == 0 || step == Plan.Steps)
            {
                int at = step == _curveSteps[point] ? point++ : -1;
                foreach (Track track in tracks)
                {
                    track.Measure(at);
                }
            }

            if (step - reported >= 4096 || step == Plan.Steps)
            {
                advance(step - reported);
                reported = step;
            }
        }

        return tracks;
    }

    private (Gauge[], double, Lazy<bool>) Measures(Algorithm algorithm, Gauge[] common)
    {
        Gauge[] gauges = [.. common, new(_subject.Form.DistanceTo(algorithm))];
        Column start = Column.Build.Dense(_subject.InitialWeights);
        double scale = gauges[^2..].SelectMany(gauge => (double[])[gauge.Norm.At(start), gauge.Norm.At(0 * start)]).Append(_subject.LargestReward)
            .Append((_subject.Form.Spectrum.Coordinates * start).L2Norm()).Max();
        return (gauges, Explosion * scale, new(() => _subject.Form.FeatureCount <= LargestAnalysed && _subject.Form.Dynamics(algorithm).ConvergenceRate < -1e-9));
    }

    private double[] Reference(Algorithm algorithm)
    {
        Column fixedPoint = Column.Build.DenseOfEnumerable(_subject.Form.FixedPoint(algorithm));
        return [.. _measures[algorithm].Gauges[..^1].Select(gauge => gauge.Norm.At(fixedPoint)), 0];
    }

    /// <summary>Decaying step sizes can keep an unstable rule within bounds for any length of run that anyone would try.</summary>
    private RunRecord Judge(RunRecord record, Algorithm algorithm)
    {
        int rmspbe = Plan.Metrics.IndexOf(Metric.Rmspbe);
        return record.Outcome == RunOutcome.Finished && record.Final(rmspbe) > record.Curve[rmspbe] && _measures[algorithm].IsUnstable.Value
            ? RunRecord.Diverged(RunOutcome.Unstable)
            : record;
    }
}
