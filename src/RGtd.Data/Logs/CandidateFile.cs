namespace RGtd.Data;

/// <summary>A log that has been read for ranking. It takes every format and layout of <see cref="LogFile"/>.</summary>
public sealed class CandidateFile : CandidateLog
{
    private CandidateFile(Steps steps, DecisionTable table)
    {
        Table = table;
        Findings = [.. steps.Doubts.Where(doubt => !doubt.Refuses).Distinct()];
        Reading = new(steps, notes: [], filled: 0);
    }

    /// <summary>Which column has which role, and what was derived or dropped.</summary>
    public LogReading Reading { get; }

    internal override DecisionTable Table { get; }

    internal override IEnumerable<Finding> Findings { get; }

    /// <summary>Reads a log into memory. Its state is every column that has no role.</summary>
    /// <param name="path">The file.</param>
    /// <param name="candidates">
    /// Each is a NAME, for the columns <c>NAME_action</c> with each action's probability or the one column NAME with an
    /// action; ACTION or NAME=ACTION, for always that action; or NAME=FILE, for a policy table.
    /// </param>
    /// <param name="options">How to read it. Those about features and the two policies do not apply.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">A column is missing, or a row is bad. The message says where.</exception>
    /// <exception cref="ArgumentException">A candidate or an option is not valid.</exception>
    public static CandidateFile Read(
        string path,
        IEnumerable<string> candidates,
        LogOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= new();
        using InputFile file = options.Files.Open(path);
        return Read(file, candidates, options, cancellation);
    }

    internal static CandidateFile Read(
        InputFile file, IEnumerable<string> candidates, LogOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(candidates);
        if ((options.FeatureTable ?? options.TargetPolicy ?? options.BehaviorPolicy) is not null)
        {
            throw new ArgumentException("Ranking takes no table of features, of a target or of the behavior.");
        }

        options = options with { Candidates = CandidateSource.Parse(candidates), Cancellation = cancellation };
        (Steps steps, DecisionTable table) = LogReader.Read(file, options, read =>
        {
            (Steps Steps, DecisionTable) built = DecisionTables.Build(read);
            return (built.Steps, built);
        });
        Audits.Refuse(file.Name, [OutcomeAudit.Find(steps, table)], options.Accepted);
        return new(steps, table);
    }
}
