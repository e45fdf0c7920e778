namespace RGtd.Analysis;

/// <summary>The warnings about rules, learners and their runs.</summary>
internal static partial class Catalogue
{
    public static Finding Diverged(Setting setting) => new(
        FindingKind.Diverged,
        $"{setting} diverged. {AdviceAfterDivergence(setting.Algorithm)}");

    public static Finding RunsDiverged(Setting setting, int diverged, int runs, bool isUnstable)
    {
        string cause = isUnstable
            ? "Its error grew, and its expected update is unstable."
            : AdviceAfterDivergence(setting.Algorithm);
        string rest = diverged == runs
            ? ""
            : Invariant($" Its figures cover only the other {runs - diverged}, and so flatter it.");
        return new(FindingKind.Diverged, Invariant($"{setting} diverged in {diverged} of {runs} runs.{rest} {cause}"));
    }

    public static Finding NotConverged(Setting setting, double relativeDistance, int? epochCap)
    {
        string within = epochCap is null ? "" : Invariant($" within the cap of {epochCap:N0} epochs");
        return new(
            FindingKind.NotConverged,
            Invariant($"{setting} has not converged{within}: its values are {100 * relativeDistance:G3}% away from ")
            + "the log's closed form. Run more epochs, change the step size, or solve the log exactly.");
    }

    public static Finding NotChecked(int mostFeatures) => new(
        FindingKind.NotChecked,
        Invariant($"With more than {mostFeatures} features the results are not checked against the closed form, ")
        + "so convergence, shrinkage and singularity are unknown.");

    public static Finding UnstableRule(Algorithm algorithm) => new(
        FindingKind.UnstableRule,
        $"The expected update of {algorithm} is unstable on this problem: it diverges in the end, however small the "
        + "step size.");

    public static Finding MovedAway(Setting setting, double factor) => new(
        FindingKind.MovedAway,
        Invariant($"{setting} ended {factor:N0} times as far from its fixed point as it began. ")
        + "Its step size may be too large.");

    /// <summary>Where a sweep has many warnings of one kind, the first stands for them all.</summary>
    /// <param name="things">What there is one warning for each of.</param>
    public static IEnumerable<Finding> Gathered(IEnumerable<Finding> warnings, string things)
    {
        const int MostOfAKind = 3;
        Finding ForAll(Finding first, int count) =>
            first with { Message = Invariant($"{first.Message} This is the first of {count:N0} such {things}.") };
        IEnumerable<Finding> Shown(IEnumerable<Finding> ofKind) =>
            ofKind.Count() <= MostOfAKind ? ofKind : [ForAll(ofKind.First(), ofKind.Count())];
        return warnings.GroupBy(warning => warning.Kind).SelectMany(Shown);
    }

    public static Finding NoFixedPoint(Algorithm algorithm) => new(
        FindingKind.NoFixedPoint,
        (algorithm.Rule.FixedPoint == Rules.FixedPoint.Unknown
            ? $"The rule {algorithm.Name} names no fixed point"
            : $"The fixed point of {algorithm.Name} cannot be worked out here")
        + ", so no distance from it is measured, and nothing checks it for convergence or shrinkage.");

    public static Finding IgnoresRatio(Algorithm algorithm) => new(
        FindingKind.IgnoresRatio,
        $"The rule {algorithm.Name} never reads the importance ratio, and the data is off-policy. So it learns the "
        + "behavior's values, and not the target's.");

    /// <summary>
    /// A float has 24 bits, so a step that moves a value by under 2⁻²⁰ of its error keeps about four.
    /// </summary>
    /// <param name="steps">How many updates it makes.</param>
    /// <param name="meanSquaredLength">The mean of ‖φ‖².</param>
    public static bool IsLostToRounding(Setting setting, long steps, double meanSquaredLength) =>
        setting.Algorithm.Precision == Precision.Single
        && setting.StepSize.At(steps) * meanSquaredLength < Math.ScaleB(1, -20);

    public static IEnumerable<Finding> StepsTooSmall(
        IEnumerable<Setting> settings, long steps, double meanSquaredLength)
    {
        static Finding Of(Setting setting) => new(
            FindingKind.StepTooSmall,
            $"The steps of {setting} get too small to register in single precision. Use double.");
        return Gathered(
            settings.Where(each => IsLostToRounding(each, steps, meanSquaredLength)).Select(Of), "settings");
    }

    public static Finding BrokenTrajectories(long broken, long rows) => new(
        FindingKind.BrokenTrajectories,
        Invariant($"{broken:N0} of {rows:N0} rows do not begin where the row before ended, so the log looks ")
        + "shuffled or interleaved. Traces need consecutive steps, and are cut at each such row. Sort the log by "
        + "episode and time.");

    public static IEnumerable<Finding> OfUnusedLists(SettingGrid grid)
    {
        static string ByNone(string name) => $"{name} was given, but none of the chosen algorithms takes it.";
        static string ByOne((string Rule, string List) each) =>
            $"{each.List} was given, but {each.Rule} does not take it.";
        IEnumerable<string> ofAll = grid.UnusedParameters().Select(ByNone);
        IEnumerable<string> ofOne = grid.IgnoredByOneRule().Select(ByOne);
        return ofAll.Concat(ofOne).Select(message => new Finding(FindingKind.UnusedParameter, message));
    }

    public static Finding DiscardsTheStart(string rule) => new(
        FindingKind.DiscardsTheStart,
        $"The rule {rule} discards the initial weights, even with nothing to learn from, so it does not start where "
        + "the others do. If its weights follow another vector, as an average does, mark that vector "
        + "[InitialWeights].");

    public static Finding RuleMayDiffer(string rule) => new(
        FindingKind.RuleMayDiffer,
        $"The rule {rule} uses constants from outside its type, and release 1.1 did not record those. If any has "
        + "changed since the model or shard was written, the results mix two rules. Learn or run it again if "
        + "in doubt.");

    /// <summary>Each warning names its target, and one that all targets have is said once.</summary>
    public static IEnumerable<Finding> OfTargets(IReadOnlyList<(string Name, IEnumerable<Finding> Warnings)> targets)
    {
        static Finding Named(Finding warning, string whose) => warning with { Message = $"{whose}: {warning.Message}" };
        IEnumerable<Finding> Told(IGrouping<Finding, string> names) => names.Count() == targets.Count
            ? [Named(names.Key, "Every target")]
            : names.Select(name => Named(names.Key, $"Target {name}"));

        IEnumerable<IGrouping<Finding, string>> whose =
            from target in targets
            from warning in target.Warnings.Distinct()
            group target.Name by warning;
        return Gathered(whose.SelectMany(Told), "warnings about targets");
    }

    private static string AdviceAfterDivergence(Algorithm algorithm) =>
        algorithm.Name == "rgtd" && algorithm.Parameter > 2
            ? $"{algorithm.Name} needs a step size under about 2/(c·|phi|²); rgtd-reduced has the same solution and "
                + "no such limit."
            : "Try a smaller step size.";
}
