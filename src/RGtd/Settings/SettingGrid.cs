using RGtd.Rules;

namespace RGtd;

/// <summary>Lists of choices, of which every combination that matters to an algorithm is run. Empty lists mean the default.</summary>
public sealed record SettingGrid
{
    private const int MaxSettings = 100_000;

    /// <summary>Names from <see cref="Algorithm.Names"/>. The default is <c>rgtd-reduced</c>.</summary>
    public IReadOnlyList<string> Algorithms { get; init; } = [];

    /// <summary>Values of R-GTD's c, where null stands for the automatic choice. That is also the default.</summary>
    public IReadOnlyList<double?> C { get; init; } = [];

    /// <summary>Values of the other rules' parameters, by <see cref="Algorithm.ParameterName"/>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Parameters { get; init; } = ImmutableDictionary<string, IReadOnlyList<double>>.Empty;

    /// <summary>The step sizes.</summary>
    public IReadOnlyList<StepSize> StepSizes { get; init; } = [];

    /// <summary>Values of <see cref="Algorithm.StepRatio"/>.</summary>
    public IReadOnlyList<double> StepRatios { get; init; } = [];

    /// <summary>Values of <see cref="Algorithm.Importance"/>.</summary>
    public IReadOnlyList<Importance> Importances { get; init; } = [];

    /// <summary>The names of the parameters that <see cref="Parameters"/> can hold.</summary>
    public static ImmutableArray<string> ParameterNames { get; } =
        [.. Rule.All.Select(rule => rule.Info.Parameter?.Name).OfType<string>().Where(name => name != "c").Distinct()];

    internal bool NeedsAutomaticC => (C.Count == 0 || C.Contains(null)) && Rules.Any(rule => rule.Info.Parameter?.Name == "c");

    private IEnumerable<Rule> Rules => Algorithms.DefaultIfEmpty("rgtd-reduced").Select(Algorithm.Find);

    /// <summary>The combinations, ordered by algorithm, parameter, step size, step ratio and importance form.</summary>
    /// <param name="automaticC">Gives the c to use where <see cref="C"/> leaves it open.</param>
    /// <exception cref="ArgumentException">A value is out of range, or a c or step size is needed and missing.</exception>
    public ImmutableArray<Setting> Expand(Func<double>? automaticC = null)
    {
        if (StepSizes.Count == 0)
        {
            throw new ArgumentException("Give at least one step size.");
        }

        if (Parameters.Keys.FirstOrDefault(name => !ParameterNames.Contains(name)) is { } unknown)
        {
            throw new ArgumentException($"'{unknown}' is not a parameter. Choose from: {string.Join(", ", ParameterNames)}.");
        }

        var automatic = new Lazy<double?>(() => automaticC?.Invoke());
        var all =
            from rule in Rules
            from parameter in rule.Info.Parameter?.Name switch
            {
                null => [null],
                "c" => C.DefaultIfEmpty().Select(c => c ?? automatic.Value),
                var name => Parameters.GetValueOrDefault(name, []).Select(value => (double?)value).DefaultIfEmpty(),
            }
            from stepSize in StepSizes
            from ratio in rule.HasAuxiliary ? StepRatios.DefaultIfEmpty(1) : [1]
            from importance in Importances.DefaultIfEmpty(rule.Info.DefaultImportance)
            select new Setting(Algorithm.FromName(rule.Info.Name, parameter) with { StepRatio = ratio, Importance = importance }, stepSize);
        ImmutableArray<Setting> settings = [.. all.Distinct().Take(MaxSettings + 1)];
        return settings.Length <= MaxSettings ? settings : throw new ArgumentException(Invariant($"These lists make more than {MaxSettings:N0} settings. Split them over several runs."));
    }

    /// <summary>Whether each list that is given has just the values that these settings have. An automatic c matches any.</summary>
    internal bool Describes(IReadOnlyList<Setting> settings)
    {
        static bool Same<T>(IEnumerable<T> given, IEnumerable<T> found) => !given.Any() || !found.Any() || given.ToHashSet().SetEquals(found);
        Algorithm[] algorithms = [.. settings.Select(setting => setting.Algorithm)];
        IEnumerable<double> Values(string name) => algorithms.Where(a => a.ParameterName == name).Select(a => a.Parameter.GetValueOrDefault());
        return Same(Algorithms.Select(Algorithm.Find), algorithms.Select(a => a.Rule))
            && (C.Contains(null) || Same(C.OfType<double>(), Values("c")))
            && Parameters.All(pair => Same(pair.Value, Values(pair.Key)))
            && Same(StepSizes, settings.Select(setting => setting.StepSize))
            && Same(StepRatios, algorithms.Where(a => a.Rule.HasAuxiliary).Select(a => a.StepRatio))
            && Same(Importances, algorithms.Select(a => a.Importance));
    }

    /// <summary>The parameters that have a list, though no chosen algorithm takes them.</summary>
    internal IEnumerable<string> UnusedParameters() => Parameters
        .Where(pair => pair.Value.Count > 0)
        .Select(pair => pair.Key)
        .Concat(C.Count > 0 ? ["c"] : [])
        .Where(name => !Rules.Any(rule => rule.Info.Parameter?.Name == name))
        .Order(StringComparer.Ordinal);
}
