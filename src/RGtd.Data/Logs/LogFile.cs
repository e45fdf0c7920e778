using RGtd.Analysis;

namespace RGtd.Data;

/// <summary>
/// A log in a file, whose format is known by its content. Rows are streamed on each pass, and a bad one stops the pass
/// with an <see cref="InvalidDataException"/> that names its place.
/// </summary>
public sealed class LogFile : TransitionLog, IDisposable
{
    private const int SmallFile = 4 << 20;

    private readonly LogSource _source;
    private readonly LogPlan _plan;
    private PassCounts _latest = new();
    private bool _isDisposed;

    private LogFile(LogSource source, LogPlan plan)
    {
        _source = source;
        _plan = plan;
    }

    /// <inheritdoc/>
    public override int FeatureCount => _plan.Features.Count;

    /// <summary>
    /// The labels of one-hot states in the order of the weights; null if they keep their own numbers.
    /// </summary>
    public IReadOnlyList<string>? StateLabels => _plan.StateLabels;

    /// <summary>Which column has which role, and what was derived or dropped.</summary>
    public LogReading Reading => new(_plan, _latest);

    internal LogPlan Plan => _plan;

    internal long CutSteps => _latest.CutSteps;

    internal InputFile File => _source.File;

    internal override FeatureMap Features => _plan.Features;

    internal override Policy Target => _plan.Target;

    internal override bool HasEpisodes => _plan.HasEpisodes;

    internal override bool HasProbabilities => _plan.Roles.Ratios.HasProbabilities;

    internal override bool LowerIsBetter => _plan.Roles.IsCost;

    internal override string? StateWithTime => _plan.Roles is { Time: >= 0, State: >= 0, StateParts: [] } roles
        ? TextInput.Word($"{roles.Columns[roles.State]},{roles.Columns[roles.Time]}")
        : null;

    /// <summary>What a saved model needs to number another log's states or words alike.</summary>
    internal IReadOnlyList<string>? WeightLabels => StateLabels ?? _plan.FeatureLabels;

    // An audit of the first rows and one of the whole pass may find the same.
    internal override IEnumerable<Warning> Warnings => Findings
        .Concat(_plan.Warnings)
        .Concat(_latest.Warnings.Where(warning => !RepeatsFinding(warning)))
        .Where(warning => !Audits.IsAccepted(warning, _plan.Options));

    internal override double Position => _source.File.Position;

    private Warning[] Findings => _plan.Findings.GetAwaiter().GetResult();

    /// <summary>Opens a log and finds its columns.</summary>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">A column is missing or ambiguous, or a table is bad.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static LogFile Open(string path, LogOptions? options = null) => Open(new InputFile(path), options);

    /// <summary>Opens a log from a stream, such as standard input, which is first copied to a temporary file.</summary>
    /// <param name="stream">The content. It is left open.</param>
    /// <param name="name">What to call it in messages.</param>
    /// <param name="options">How to read it.</param>
    /// <inheritdoc cref="Open(string, LogOptions?)" path="/exception"/>
    public static LogFile FromStream(Stream stream, string name, LogOptions? options = null) =>
        Open(new InputFile(name, stream ?? throw new ArgumentNullException(nameof(stream))), options);

    /// <summary>Closes the file. Ask its closed form for fixed points with further traces before this.</summary>
    public void Dispose()
    {
        _isDisposed = true;
        _source.File.Dispose();
    }

    internal override IEnumerable<LogChunk> Read() => Read(byEpisode: false);

    internal override IEnumerable<LogChunk> ReadByEpisode() => Read(byEpisode: true);

    /// <summary>The reading after some more steps have been dropped for want of a next row.</summary>
    internal LogReading ReadingWithout(int steps) =>
        new(_plan, _latest with { WithoutSuccessor = _latest.WithoutSuccessor + steps });

    /// <summary>Reads by episode, and shows each row to a reader of further columns on the way.</summary>
    internal IEnumerable<LogChunk> ReadWith(CandidateRows candidates) => Read(byEpisode: true, candidates);

    private IEnumerable<LogChunk> Read(bool byEpisode, CandidateRows? candidates = null)
    {
        if (_isDisposed)
        {
            throw new ObjectDisposedException(
                objectName: null,
                $"{_source.File.Name} has been disposed, and this needs a pass over it. A closed form reads its log "
                + "again for traces that it was not solved with: ask for those before disposing of the log.");
        }

        using RowReader rows = _source.Open([.. _plan.Roles.Used, .. candidates?.Columns ?? []]);
        var parser = new LogParser(rows, _plan, byEpisode, _latest.Audited)
        {
            AtRow = candidates is null ? null : row => candidates.Read(rows, row),
        };
        bool isLarge = _source.File.Length > SmallFile && Environment.ProcessorCount > 1;
        IEnumerable<LogChunk> chunks = isLarge
            ? ReadAhead.OnAnotherThread(_plan.NewChunk, Fill)
            : ReadAhead.Inline(_plan.NewChunk(), Fill);

        bool isEmpty = true;
        foreach (LogChunk chunk in chunks)
        {
            isEmpty = false;
            yield return chunk;
        }

        _latest = parser.Counts();
        if (isEmpty)
        {
            throw _source.File.Error(_latest.WithoutSuccessor == 0
                ? "there are no transitions below the header."
                : "there are no transitions: no row has a next one in its episode. If the rows are whole "
                    + "episodes, say so with --episode-end terminated.");
        }

        bool Fill(LogChunk chunk)
        {
            try
            {
                return parser.Fill(chunk);
            }
            catch (InvalidDataException refusal) when (Audits.Cause(Findings, _plan.Options) is { } cause)
            {
                throw Audits.Explained(refusal, cause);
            }
        }
    }

    private bool RepeatsFinding(Warning warning)
    {
        bool IsFound(WarningKind kind) => Findings.Any(found => found.Kind == kind);
        return warning.Kind switch
        {
            WarningKind.Repeats => IsFound(WarningKind.Repeats),
            WarningKind.MissingCode or WarningKind.SuspectedLayout =>
                IsFound(WarningKind.Filler) || IsFound(WarningKind.IgnoredMask),
            _ => false,
        };
    }

    private static LogFile Open(InputFile file, LogOptions? options)
    {
        var given = new LogSource(file, options ?? new());
        try
        {
            (LogSource source, LogPlan plan) = LogPlanner.Plan(given);
            return new(source, plan);
        }
        catch (InvalidDataException refusal) when (MissingColumns.SuggestedBy(refusal) is not null)
        {
            using (file)
            {
                throw MissingColumns.WithSuggestion(refusal, given);
            }
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
