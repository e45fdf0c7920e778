namespace RGtd.Data;

/// <summary>
/// An audit looks through all the steps of a log for one sign that it has been misread. It shows a row, and names the
/// option for each reading. It changes nothing: a finding refuses the log, until the user accepts its code.
/// </summary>
internal static class Audits
{
    /// <summary>With fewer cases than this, a pattern may well be chance.</summary>
    public const int FewestCases = 10;

    /// <summary>A log with fewer rows is an example or a test. It need not be whole episodes, and its value is not trusted.</summary>
    public const int FewestRows = 200;

    private const string DataKey = "RGtd.Code";
    private const int MostShown = 4;
    private const int FewestRowsForThreads = 100_000;

    // These find rows that are other than they seem, which may be why a cell makes no sense.
    private static readonly Func<Steps, Finding?>[] OfRows =
    [
        InvertedFlagAudit.Find,
        MaskAudit.Find,
        FillerAudit.Find,
        UnfilledSlotAudit.Find,
        EchoAudit.Find,
        LayoutAudit.Find,
    ];

    // One that may bring about another comes before it.
    private static readonly Func<Steps, Finding?>[] OfMeaning =
    [
        LabelAudit.Find,
        OrderAudit.Find,
        ResetStateAudit.Find,
        EndAudit.Find,
        LateStartAudit.Find,
        UnevenStepAudit.Find,
        CountAudit.Find,
        WeightAudit.Find,
        MissingCodeAudit.Find,
        LookAlikeAudit.Find,
        ForgottenFeatureAudit.Find,
        OwnActionAudit.Find,
        OneActionAudit.OfBehavior,
        OneActionAudit.OfTarget,
        RatioAudit.Find,
        PropensityAudit.Find,
        CostAudit.Find,
    ];

    /// <summary>The codes that audits may have.</summary>
    public static string[] AllCodes => [.. Enumerable.Range(101, 101).Select(code => Invariant($"RGTD{code}"))];

    /// <summary>A finding.</summary>
    /// <param name="code">Its permanent number, which docs/warnings.md lists.</param>
    /// <param name="finding">What was seen, where, and the option for the reading that it suggests.</param>
    /// <param name="otherwise">The other reading, if no option but <c>--accept</c> says that.</param>
    public static Finding Doubt(int code, string finding, string? otherwise = null) =>
        new((FindingKind)code, otherwise is null ? finding : Invariant($"{finding} If {otherwise}, give --accept RGTD{code}.")) { Refuses = true };

    /// <exception cref="InvalidDataException">Something has been found that the user has not accepted.</exception>
    public static void Check(Steps steps) =>
        Refuse(steps.Source.File, [.. Run(OfRows, steps), .. steps.Doubts.Where(doubt => doubt.Refuses), .. Run(OfMeaning, steps)], steps.Options.Accepted);

    /// <inheritdoc cref="Check"/>
    public static void Refuse(string file, IEnumerable<Finding> findings, IReadOnlyList<string> accepted)
    {
        if (Open(findings, accepted) is [var first, ..] open)
        {
            IEnumerable<string> others = open.Take(1..MostShown).Select(other => $"\nAlso, {other.Code}: {other.Message}");
            var refusal = new InvalidDataException($"{(first.Message.StartsWith(file, StringComparison.Ordinal) ? "" : $"{file}: ")}{first.Message}{string.Concat(others)}");
            refusal.Data[DataKey] = first.Code;
            throw refusal;
        }
    }

    /// <summary>The code of the finding behind an error, if there is one.</summary>
    public static string? CodeOf(Exception error) => error.Data[DataKey] as string;

    /// <summary>The error about a bad cell, with a finding that may explain it; null if there is none.</summary>
    public static InvalidDataException? Explain(InvalidDataException fault, Steps steps) =>
        Open(Run(OfRows, steps), steps.Options.Accepted) is [var cause, ..]
            ? new($"{fault.Message} This may be the cause: {cause.Message}", fault)
            : null;

    /// <exception cref="ArgumentException">A code is not that of an audit.</exception>
    public static void CheckCodes(IReadOnlyList<string> accepted)
    {
        if (accepted.FirstOrDefault(code => !AllCodes.Contains(code.ToUpperInvariant())) is { } other)
        {
            throw new ArgumentException($"{TextInput.Quote(other)} is not the code of an audit, such as RGTD128.");
        }
    }

    private static Finding[] Open(IEnumerable<Finding> findings, IReadOnlyList<string> accepted) =>
        [.. findings.Distinct().Where(finding => !accepted.Contains(finding.Code, StringComparer.OrdinalIgnoreCase))];

    private static IEnumerable<Finding> Run(Func<Steps, Finding?>[] audits, Steps steps)
    {
        IEnumerable<Finding?> found = steps.Count < FewestRowsForThreads
    ? audits.Select(audit => audit(steps))
    : new ParallelJobs(Environment.ProcessorCount, progress: null, default).Map(audits, (audit, _) => audit(steps), share: 0);
        return found.OfType<Finding>();
    }
}
