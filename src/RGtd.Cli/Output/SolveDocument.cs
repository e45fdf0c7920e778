namespace RGtd.Cli;

/// <summary>What <c>solve</c> says to people: the value and the verdict, and then what they rest on.</summary>
internal sealed class SolveDocument(Document document, SolveOutput output)
{
    private const string WithoutEpisodes =
        "The log has no episodes, so there is no start value and no verdict. A state's value is its features times "
        + "theta. Episodes take a label (--column episode=NAME), or rows in order with a flag at each end.";

    private const string BeyondAnyLog =
        "No log can show that its probabilities are the true ones, or that the behavior saw nothing that it lacks.";

    private const string AboutChecks =
        "The checks weight each episode by how much likelier the target policy was to act as it did. Importance "
        + "sampling averages the rewards with those weights, and the doubly robust check corrects the estimate with "
        + "them. Effective episodes are the number of equally weighted ones that would tell as much.";

    private readonly Solution _solution = output.Solution;
    private readonly ClosedForm _form = output.Form;
    private readonly SaddlePoint _point = output.Point;
    private readonly StartValue? _start = output.Solution.StartValue;

    private bool HasValue => _start is { Estimate: not double.NaN };

    /// <param name="withTheory">Whether to add the theory's tables where they do not come unasked.</param>
    public void Add(bool withTheory, CancellationToken cancellation)
    {
        AddSize();
        if (_start is not null)
        {
            AddVerdict(_start);
        }
        else if (output.Problem is null)
        {
            document.Paragraph(WithoutEpisodes, Tone.Answer);
        }

        if (_start?.Horizon is not null)
        {
            document.Reading(output.Reading);
            return;
        }

        AddTraces();
        document.Heading("What it rests on");
        if (_start?.Checks is { } checks)
        {
            AddChecks(checks);
        }

        document.OnPage(page => page.Figures(new SolutionFigures(_solution).All(cancellation)));

        bool showsTheory = withTheory || (output.Problem is not null && !_form.IsSparse);
        document.Heading("The solution");
        document.OnPage(page => page.Paragraph(output.Problem is { } own ? $"The discount is {own.Discount}." : ""));
        document.Facts(showsTheory ? [.. SolutionFacts(), .. TheoryFacts()] : SolutionFacts());
        document.Later(AddPath);
        if (showsTheory && _form.HasSpectrum)
        {
            AddBounds();
        }

        if (showsTheory || output.NamesAlgorithms)
        {
            document.Later(AddAlgorithms);
        }

        document.Reading(output.Reading);
    }

    private void AddSize()
    {
        string size = output.Problem is { } problem
            ? $"{problem.FullName}: {Show.Count(problem.StateCount, "state")}"
            : Show.Count(_solution.Transitions ?? 0, "transition");
        string episodes = _solution.Episodes is > 0 and var count ? $" in {Show.Count(count, "episode")}" : "";
        document.Paragraph($"{size}{episodes}, {Show.Count(_form.FeatureCount, "feature")}", Tone.Line);
    }

    private void AddVerdict(StartValue start)
    {
        string title = start.Horizon is { } steps ? $"value of {Show.Count(steps, "step")}" : "start value";
        document.Facts(
            (title, HasValue ? Show.Number(start.Estimate) : "none"),
            ("  95% interval", Show.Range(start.Low, start.High)),
            ("  true", Show.Number(start.True)),
            ("verdict", start.Trusted ? "trusted" : "NOT TRUSTED"));
        document.List(start.Objections.Codes().Zip(start.Reasons));
        if (start.Improvement is { Estimate: not double.NaN } gain)
        {
            string side = start.LowerIsBetter ? "under" : "over";
            string gap = $"{Show.Number(gain.Estimate)} {side} the behavior's {Show.Number(start.BehaviorValue)}";
            document.Facts(
                ("improvement", $"{gap}: {start.ImprovementInWords}"),
                ("  95% interval", Show.Range(gain.Low, gain.High)));
        }

        document.OnPage(page => ExplainVerdict(page, start));
    }

    /// <summary>A page is for someone who must decide, and may not know the terms.</summary>
    private void ExplainVerdict(Document page, StartValue start)
    {
        string interval = start.Low is null ? "" : $" (95% interval: {Show.Range(start.Low, start.High)})";
        string value = double.IsNaN(start.Estimate)
            ? "The value of the target policy cannot be told."
            : $"The value of the target policy is estimated at {Show.Number(start.Estimate)}{interval}.";
        string distrust = $"Not trusted. {value} Do not act on it, for the reasons below.";
        page.Paragraph(start.Trusted ? $"Trusted. {value}" : distrust, start.Trusted ? Tone.Good : Tone.Bad);

        string terms = start.LowerIsBetter ? "costs, so lower is better" : "rewards, in their units";
        string caveat = output.Problem is null
            ? $"The behavior is the policy that made the log. {start.IntervalCaveat} {BeyondAnyLog}"
            : "A problem's estimate is trusted if it is within 1% of the true value.";
        page.Paragraph($"The value is the expected discounted sum of an episode's {terms}. {caveat}", Tone.Note);
    }

    private void AddTraces() => document.TableOf(
        output.ByTraceDecay,
        ("lambda", each => Show.Number(each.ClosedForm.Scheme.Decay)),
        ("start value", each => Show.Number(each.StartValue?.Estimate)),
        ("95% interval", each => Show.Range(each.StartValue?.Low, each.StartValue?.High)),
        ("improvement", each => Show.Number(each.StartValue?.Improvement?.Estimate)),
        ("behavior", each => each.StartValue is { Improvement: not null } own ? Show.Number(own.BehaviorValue) : ""),
        ("value error", each => Show.Number(each.ValueError)),
        ("", each => each.StartValue is { Trusted: false } own ? $"NOT trusted: {own.Objections[0].Code}" : ""));

    private void AddChecks(ValueChecks checks)
    {
        static string[] Row(string title, IntervalEstimate check) =>
            [title, Show.Number(check.Estimate), Show.Range(check.Low, check.High), $"{check.EffectiveEpisodes:N0}"];
        List<string[]> rows =
        [
            ["check", "estimate", "95% interval", "effective episodes"],
            Row("the behavior's mean return", checks.MeanReturn),
            Row("weighted importance sampling", checks.WeightedImportance),
            Row("weighted doubly robust", checks.DoublyRobust),
        ];
        string cutOff = "";
        if (checks.CutOffEpisodes > 0)
        {
            rows.Add(Row("weighted importance sampling, completed", checks.CompletedImportance));
            cutOff = $"The first two leave out what {Show.Count(checks.CutOffEpisodes, "cut-off episode")} would have "
                + "earned later, so compare them with each other, and not with the estimate. The completed check gives "
                + "each the fitted value of the state where it stops.";
        }

        document.Table(rows);
        document.Paragraph(cutOff, Tone.Note);
        document.OnPage(page => page.Paragraph(AboutChecks, Tone.Note));
    }

    /// <summary>Whose weights they are, in a small problem with named states. A log says so among its notes.</summary>
    private string StateOrder() =>
        output.Problem is { IsTabular: true, StateLabels: { Count: <= 12 } labels } ? string.Join(", ", labels) : "";

    private (string Title, string Value)[] SolutionFacts()
    {
        string origin = _point.C == _form.AutomaticC ? " (auto)" : "";
        return
        [
            ("c", $"{_point.C:G6}{origin}, which shrinks the values by {Show.Percent(_point.Shrinkage)}"),
            ("states", StateOrder()),
            ("theta", Show.List(_point.Weights)),
            ("value error", Show.Number(_solution.ValueError)),
        ];
    }

    private IEnumerable<(string Title, string Value)> TheoryFacts()
    {
        yield return (output.Problem is null ? "limit (LSTD)" : "limit", Show.List(_form.Limit));
        yield return ("  where determined", _form.IsUnstable ? Show.List(_form.DeterminedLimit) : "");
        yield return ("best fit to V", Show.List(_solution.ProjectedWeights));
        yield return ("MSPBE", Show.Number(_form.Mspbe(_point.Weights.AsSpan())));
        yield return ("rank", $"{_form.FeatureRank} of the features, {_form.Rank} of M");
        if (!_form.HasSpectrum)
        {
            yield break;
        }

        ImmutableArray<double> sigma = _form.SingularValues;
        yield return ("sigma", $"{Show.Number(sigma.Max())} down to {Show.Number(sigma.Min())}");
        if (_form.NullSpace.Length is > 0 and var directions)
        {
            string freedom = $"free in {Show.Count(directions, "direction")}";
            yield return ("GTD2, least norm", $"{Show.List(_form.Gtd2Solution)}, {freedom}");
        }
    }

    private void AddPath(Document part) => part.TableOf(
        output.Path.Select(_form.SaddlePoint),
        ("c", point => $"{point.C:G6}"),
        ("start value", point => Show.Number(_solution.StartValueOf(point.Weights.AsSpan()))),
        ("shrinkage", point => Show.Percent(point.Shrinkage)),
        ("theta", point => Show.List(point.Weights)));

    private void AddBounds()
    {
        (string Title, ErrorBound? Bound)[] all =
        [
            ("from the limit (exact)", _solution.Bounds.Shrinkage),
            ("from GTD2's solutions (lemma)", _solution.Bounds.Distance),
            ("from the best fit (theorem)", _solution.Bounds.Prediction),
        ];
        document.TableOf(
            all.Where(each => each.Bound is not null),
            ("distance of the values", each => each.Title),
            ("actual", each => Show.Number(each.Bound?.Error)),
            ("bound", each => Show.Number(each.Bound?.UpperBound)));
    }

    private void AddAlgorithms(Document part)
    {
        // All rows are in the same importance form, so the names need not say it.
        static string NameOf(Algorithm each) => $"{each with { Importance = each.Rule.DefaultImportance }}";
        static string LargestStep(Dynamics? dynamics) =>
            dynamics?.ConvergenceRate < 0 ? "none: diverges" : Show.Number(dynamics?.LargestStableStepSize);
        string ValueOf(ReadOnlySpan<double> weights) =>
            weights.IsEmpty ? "no fixed point" : Show.Number(_solution.StartValueOf(weights) ?? _form.Mspbe(weights));
        part.TableOf(
            output.FixedPoints,
            ("algorithm", point => NameOf(point.Algorithm)),
            (HasValue ? "start value" : "MSPBE", point => ValueOf(point.Weights.AsSpan())),
            ("rate", point => Show.Number(point.Dynamics?.ConvergenceRate)),
            ("largest stable step", point => LargestStep(point.Dynamics)));
    }
}
