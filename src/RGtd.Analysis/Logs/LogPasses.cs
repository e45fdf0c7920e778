namespace RGtd.Analysis;

/// <summary>What the first pass over a log gathers besides its summary, and whether there will be others.</summary>
internal sealed record PassPlan(double Discount)
{
    public bool WithMoments { get; init; } = true;

    /// <summary>Whether the moments with every ratio taken as 1 are wanted too.</summary>
    public bool WithBehavior { get; init; }

    public bool Repeats { get; init; }
}

/// <summary>
/// Passes over a log. The first one gathers its summary and moments, and keeps a small log in memory for the others.
/// </summary>
internal sealed class LogPasses(TransitionLog log, PassPlan plan, IProgress<double>? progress, CancellationToken cancellation)
{
    private const long MostCachedBytes = 64 << 20;

    private readonly MomentGroups? _target = plan.WithMoments ? MomentGroups.OfTarget(log, plan.Discount) : null;
    private readonly MomentGroups? _behavior = plan.WithBehavior ? MomentGroups.OfBehavior(log, plan.Discount) : null;
    private List<LogChunk>? _cache = plan.Repeats ? [] : null;
    private long _cachedBytes;
    private int _finished;
    private TracedLog? _tracedNext;
    private TracedLog? _tracedAll;

    public TransitionLog Log => log;

    public double Discount => plan.Discount;

    public LogSummary Summary { get; } = new(log);

    /// <summary>How the ratios average where each feature is active. It is gathered with the moments.</summary>
    public RatioCoverage? Coverage { get; } = plan.WithMoments ? new(log) : null;

    /// <summary>How many passes the progress is a share of.</summary>
    public double Planned { get; set; } = 1;

    /// <summary>Whether every later pass hands out the same chunk objects.</summary>
    public bool IsCached => _finished > 0 && _cache is not null;

    public LogMoments Target => field ??= _target!.Finish(cancellation);

    public LogMoments? Behavior => field ??= _behavior?.Finish(cancellation);

    /// <summary>Where trajectories start, as the latest reading of the log has found.</summary>
    public TrajectoryMarker Trajectories { get; private set; } = new(log);

    /// <summary>The one-step closed form. The forms <c>all</c> and <c>mixed</c> have the same.</summary>
    public ClosedForm ClosedForm(Importance importance)
    {
        ClosedForm form = Target.ClosedForm(importance == Importance.Next ? importance : Importance.All);
        form.Family ??= Traced(importance);
        return form;
    }

    public TracedLog Traced(Importance importance) => importance == Importance.Next
        ? _tracedNext ??= new(this, importance, cancellation)
        : _tracedAll ??= new(this, Importance.All, cancellation);

    /// <summary>Makes the first pass, for its own sake.</summary>
    public void Gather() => Run(_ => { });

    public void Run(Action<LogChunk> consume)
    {
        bool isFirst = _finished == 0;
        long rows = 0;
        Trajectories = IsCached ? Trajectories : new(log);
        foreach (LogChunk chunk in IsCached ? _cache! : log.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!IsCached)
            {
                Trajectories.Mark(chunk);
            }

            if (isFirst)
            {
                Gather(chunk);
            }

            consume(chunk);
            rows += chunk.Count;
            double shareOfPass = isFirst ? log.Position : Math.Min(1, (double)rows / Summary.Rows);
            progress?.Report((_finished + shareOfPass) / Planned);
        }

        if (rows != Summary.Rows)
        {
            throw new InvalidDataException("The log changed while it was being read.");
        }

        if (rows == 0)
        {
            throw new InvalidDataException("The log has no transitions.");
        }

        _finished++;
    }

    private void Gather(LogChunk chunk)
    {
        Summary.Add(chunk);
        Coverage?.Add(chunk);
        _target?.Add(chunk);
        _behavior?.Add(chunk);
        _cachedBytes += chunk.Bytes;
        if (_cachedBytes > MostCachedBytes)
        {
            _cache = null;
        }

        _cache?.Add(chunk.Copy());
    }
}
