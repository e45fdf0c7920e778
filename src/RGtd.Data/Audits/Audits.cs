namespace RGtd.Data;

/// <summary>
/// An audit looks through all the steps of a log for one sign that it has been misread. It shows a row, and names the
/// option for each reading. It changes nothing: a finding refuses the log, until the user accepts its code.
/// </summary>
internal static class Audits
{
    /// <summary>With fewer cases than this, a pattern may well be chance.</summary>
    public const int FewestCases = 10;

    /// <summary>The same for cases that no sound log has at all. One or two may be slips that do no harm.</summary>
    public const int FewestProofs = 3;

    /// <summary>A log with fewer rows is an example. It need not be whole episodes, and is not trusted.</summary>
    public const int FewestRows = 200;

    /// <summary>A share that leaves room for a few exceptions.</summary>
    public const double NearlyAll = 0.9;

    /// <summary>Standard errors that chance passes once in 700 times. This only supports another sign.</summary>
    public const double Unlikely = 3;

    /// <summary>Standard errors that chance passes once in 4,000 times, within which a reading still fits.</summary>
    public const double Consistent = 3.5;

    /// <summary>Standard errors that chance passes once in 30,000 times.</summary>
    public const double Refuted = 4;

    /// <summary>The spare columns that are looked through for an id or a label. Any more are measurements.</summary>
    public const int MostSpare = 32;

    /// <summary>With more different actions, they are taken to be continuous.</summary>
    public const int MostActions = 32;

    private const string DataKey = "RGtd.Code";
    private const int MostShown = 4;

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
        ClusterAudit.Find,
    ];

    /// <summary>The codes that audits may have: those about reading a file, and that of the mean ratio.</summary>
    public static string[] AllCodes => [.. Enumerable.Range(101, 101).Select(code => Invariant($"RGTD{code}"))];

    /// <summary>A finding that refuses its input.</summary>
    /// <param name="code">Its permanent number, which docs/warnings.md lists.</param>
    /// <param name="finding">What was seen, where, and the option for the reading that it suggests.</param>
    /// <param name="otherwise">The other reading, if no option but <c>--accept</c> says that.</param>
    public static Finding Doubt(int code, string finding, string? otherwise = null)
    {
        string accepting = otherwise is null ? "" : Invariant($" If {otherwise}, give --accept RGTD{code}.");
        return new((FindingKind)code, finding + accepting) { Refuses = true };
    }

    /// <summary>How many standard errors the most extreme of some tests must pass to be as rare as one test.</summary>
    public static double AmongMany(double errors, double tests) => Math.Sqrt((errors * errors) + (2 * Math.Log(tests)));

    /// <exception cref="InvalidDataException">Something has been found that the user has not accepted.</exception>
    public static void Check(Steps steps)
    {
        Finding?[] found = Run([.. OfRows, .. OfMeaning], steps);
        Finding? ofRepeats = steps.RepeatSearch.GetAwaiter().GetResult();
        Finding?[] inOrder = [.. found[..OfRows.Length], ofRepeats, .. steps.Doubts, .. found[OfRows.Length..]];
        Refuse(steps.Source.File, inOrder, steps.Options.Accepted);
    }

    /// <inheritdoc cref="Check"/>
    public static void Refuse(string file, IEnumerable<Finding?> findings, IReadOnlyList<string> accepted)
    {
        if (Open(findings, accepted) is not ([var first, ..] and var open))
        {
            return;
        }

        string source = first.Message.StartsWith(file, StringComparison.Ordinal) ? "" : $"{file}: ";
        IEnumerable<string> others = open.Take(1..MostShown).Select(other => $"\nAlso, {other.Code}: {other.Message}");
        string message = source + first.Message + string.Concat(others);
        throw new InvalidDataException(message) { Data = { [DataKey] = first.Code } };
    }

    /// <summary>The code of the finding behind an error, if there is one.</summary>
    public static string? CodeOf(Exception error) => error.Data[DataKey] as string;

    /// <summary>A finding that may explain a bad cell, if there is one.</summary>
    public static Finding? CauseOfBadCell(Steps steps) =>
        Open(Run(OfRows, steps), steps.Options.Accepted).FirstOrDefault();

    /// <exception cref="ArgumentException">A code is not that of an audit.</exception>
    public static void CheckCodes(IReadOnlyList<string> accepted)
    {
        if (accepted.FirstOrDefault(code => !AllCodes.Contains(code.ToUpperInvariant())) is { } other)
        {
            throw new ArgumentException($"{TextInput.Quote(other)} is not the code of an audit, such as RGTD128.");
        }
    }

    private static Finding[] Open(IEnumerable<Finding?> findings, IReadOnlyList<string> accepted)
    {
        bool IsOpen(Finding each) => each.Refuses && !accepted.Contains(each.Code, StringComparer.OrdinalIgnoreCase);
        return [.. findings.OfType<Finding>().Distinct().Where(IsOpen)];
    }

    private static Finding?[] Run(Func<Steps, Finding?>[] audits, Steps steps)
    {
        // On a small log, it is their compiling that the cores share.
        var jobs = new ParallelJobs(Environment.ProcessorCount, progress: null, steps.Options.Cancellation);
        return jobs.Map(audits, (audit, _) => audit(steps), share: 0);
    }
}
