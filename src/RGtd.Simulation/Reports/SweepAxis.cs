namespace RGtd.Simulation;

/// <summary>
/// A number in a setting, against which a figure plots the score. A line shows that number's effect only if all its
/// points were tried with the same other choices, and a sweep does not promise that: the automatic c moves with λ.
/// </summary>
/// <param name="Name">What captions call it.</param>
/// <param name="Value">Reads it from a setting.</param>
/// <param name="Rest">A value that is equal for settings that differ in this number alone.</param>
internal sealed record SweepAxis(string Name, Func<Setting, double> Value, Func<Setting, object> Rest)
{
    /// <summary>The size of the first update, among schedules that decay alike.</summary>
    public static SweepAxis StepSize { get; } = new(
        "step size",
        setting => setting.StepSize.At(0),
        setting => (setting.Algorithm, setting.StepSize.Offset, setting.StepSize.Power));

    public static SweepAxis C { get; } = new(
        "c",
        setting => setting.Algorithm.Parameters["c"],
        setting => (setting.Algorithm.WithParameter("c", 1), setting.StepSize));

    /// <summary>
    /// Divides settings into lines, keeping their order in each. Other choices share a line if they were tried at the
    /// same values of this number. Those that were tried at only one value say nothing about it, and are left out.
    /// </summary>
    public IEnumerable<SettingResult[]> Lines(IEnumerable<SettingResult> results)
    {
        ILookup<object, double> tried = results.ToLookup(each => Rest(each.Setting), each => Value(each.Setting));
        Dictionary<object, string> lineOf = tried
            .Where(values => values.Distinct().Count() > 1)
            .ToDictionary(values => values.Key, Spelled);
        return results
            .GroupBy(result => lineOf.GetValueOrDefault(Rest(result.Setting)))
            .Where(line => line.Key is not null)
            .OrderBy(line => line.Min(result => result.Setting.Algorithm.TraceDecay))
            .Select(line => line.ToArray());
    }

    /// <summary>The best setting at each value of this number. The settings come best first.</summary>
    public (double X, SettingResult Result)[] BestAtEach(IEnumerable<SettingResult> ranked) =>
        [.. ranked.Select(result => (X: Value(result.Setting), Result: result)).DistinctBy(point => point.X)];

    /// <summary>For each of an algorithm's lines, all the choices in which it differs, such as <c>λ=0.5</c>.</summary>
    public string[][] Differences(IReadOnlyList<SettingResult[]> lines)
    {
        string[][] choices = [.. lines.Select(OtherChoices)];
        bool Differs(string choice) => !choices.All(ofLine => ofLine.Contains(choice));
        return Array.ConvertAll(choices, ofLine => Array.FindAll(ofLine, Differs));
    }

    private static string Spelled(IEnumerable<double> values) =>
        string.Join(' ', values.Distinct().Order().Select(value => Invariant($"{value}")));

    private static IEnumerable<(string Name, string Value)> ChoicesOf(Setting setting)
    {
        Algorithm algorithm = setting.Algorithm;
        yield return ("λ", Invariant($"{algorithm.TraceDecay:G4}"));
        foreach ((string name, double value) in algorithm.Parameters)
        {
            yield return (name, Invariant($"{value:G6}"));
        }

        yield return ("ε", Invariant($"{algorithm.Epsilon}"));
        yield return ("importance", algorithm.Importance.ToName());
        yield return ("ratio", Invariant($"{algorithm.StepRatio}"));
        yield return ("precision", algorithm.Precision.ToName());
        yield return ("step", ScheduleOf(setting.StepSize));
    }

    private static string ScheduleOf(RGtd.StepSize step)
    {
        string power = step.Power == 1 ? "" : Invariant($"^{step.Power}");
        return step.IsConstant ? "constant" : Invariant($"a/(k+{step.Offset}){power}");
    }

    private string[] OtherChoices(SettingResult[] line) =>
    [
        .. from choice in line.SelectMany(result => ChoicesOf(result.Setting)).Distinct()
           where choice.Name != Name
           group choice.Value by choice.Name into values
           select $"{values.Key}={string.Join(',', values.Order(StringComparer.Ordinal))}",
    ];
}
