namespace RGtd.Analysis;

/// <summary>Passes over a log. The first one gathers its summary and moments, and keeps a small log in memory for the others.</summary>
internal sealed class LogPasses(TransitionLog log, double discount, bool withMoments, bool repeats, IProgress<double>? progress, CancellationToken cancellation)
{
    private const long CacheBytes = 64 << 20;
    private readonly MomentGroups? _moments = withMoments ? new(log, discount) : null;
    private readonly Dictionary<Importance, ClosedForm> _forms = [];
    private List<LogChunk>? _cache = repeats ? [] : null;
    private (IReadOnlyList<MomentSums> Groups, Moments Means)? _reduced;
    private int _finished;

    public LogSummary Summary { get; } = new(log);

    /// <summary>How many passes the progress is a share of.</summary>
    public double Planned { get; set; } = 1;

    public IReadOnlyList<MomentSums> Groups => Reduced.Groups;

    public Moments Means => Reduced.Means;

    private (IReadOnlyList<MomentSums> Groups, Moments Means) Reduced => _reduced ??= _moments!.Finish();

    public ClosedForm ClosedForm(Importance importance) =>
        _forms.TryGetValue(importance, out ClosedForm? form) ? form : _forms[importance] = new(Means, importance, Groups);

    public void Run(Action<LogChunk>? consume)
    {
        bool isFirst = _finished == 0;
        long rows = 0, bytes = 0;
        foreach (LogChunk chunk in !isFirst && _cache is not null ? _cache : log.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (isFirst)
            {
                Summary.Add(chunk);
                _moments?.Add(chunk);
                _cache = (bytes += chunk.Bytes) > CacheBytes ? null : _cache;
                _cache?.Add(chunk.Copy());
            }

            consume?.Invoke(chunk);
            rows += chunk.Count;
            progress?.Report((_finished + (isFirst ? log.Position : Math.Min(1, (double)rows / Summary.Rows))) / Planned);
        }

        if (rows == 0 || rows != Summary.Rows)
        {
            throw new InvalidDataException(rows == 0 && isFirst ? "The log has no transitions." : "The log changed while it was being read.");
        }

        _finished++;
    }
}
