namespace RGtd;

/// <summary>Lists of choices, of which every combination that matters to an algorithm is run. Empty lists mean the default.</summary>
public sealed record SettingGrid
{
    private const int MaxSettings = 100_000;
    private const double UsualEpsilon = 0.1;

    /// <summary>A grid with every list empty.</summary>
    public SettingGrid()
    {
    }

    /// <summary>A grid of these <see cref="Templates"/>.</summary>
    public SettingGrid(params IEnumerable<Algorithm> templates) => Templates = [.. templates];

    /// <summary>
    /// Algorithms as objects, which come after those that are named. Each keeps its parameters, λ, step ratio, importance form
    /// and precision, except where this grid has a list for one.
    /// </summary>
    public IReadOnlyList<Algorithm> Templates { get; init; } = [];

    /// <summary>Names from <see cref="Algorithm.Names"/>, or of your own rules. Without any, and without templates, it is <c>rgtd-reduced</c>.</summary>
    public IReadOnlyList<string> Algorithms { get; init; } = [];

    /// <summary>
    /// Values of R-GTD's c, where null stands for the automatic one. That is the default, but an experiment tunes c.
    /// </summary>
    public IReadOnlyList<double?> C { get; init; } = [];

    /// <summary>Values of the other parameters, by their names.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Parameters { get; init; } = ImmutableDictionary<string, IReadOnlyList<double>>.Empty;

    /// <summary>Values of <see cref="Algorithm.TraceDecay"/>.</summary>
    public IReadOnlyList<double> TraceDecays { get; init; } = [];

    /// <summary>The step sizes.</summary>
    public IReadOnlyList<StepSize> StepSizes { get; init; } = [];

    /// <summary>Values of <see cref="Algorithm.StepRatio"/>.</summary>
    public IReadOnlyList<double> StepRatios { get; init; } = [];

    /// <summary>Values of <see cref="Algorithm.Importance"/>.</summary>
    public IReadOnlyList<Importance> Importances { get; init; } = [];

    /// <summary>Values of <see cref="Algorithm.Backup"/>. With any, an experiment is on control.</summary>
    public IReadOnlyList<Backup> Backups { get; init; } = [];

    /// <summary>Values of <see cref="Algorithm.Epsilon"/>, for control. The default is 0.1.</summary>
    public IReadOnlyList<double> Epsilons { get; init; } = [];

    /// <summary>The <see cref="Algorithm.Precision"/> of every setting. The default is double.</summary>
    public Precision? Precision { get; init; }

    /// <summary>Lists for one algorithm alone, by its name. Each that is not empty takes the place of the common one.</summary>
    public IReadOnlyDictionary<string, SettingGrid> ByAlgorithm { get; init; } = ImmutableDictionary<string, SettingGrid>.Empty;

    /// <summary>The names of the built-in rules' parameters that <see cref="Parameters"/> can hold.</summary>
    internal static ImmutableArray<string> ParameterNames { get; } = [.. NamesOf(RuleRegistry.BuiltIn)];

    internal bool NeedsAutomaticC => Starts.Any(start => start.Rule.TakesC && Of(start).C is var c && (c.Count == 0 || c.Contains(null)));

    internal bool AsksForControl => Starts.Select(Of).Any(lists => lists.Backups.Count + lists.Epsilons.Count > 0);

    internal IEnumerable<RuleDefinition> Rules => Starts.Select(start => start.Rule);

    /// <summary>Each rule to expand, with the template that gives its defaults if it has one.</summary>
    private IEnumerable<(RuleDefinition Rule, Algorithm? Template)> Starts
    {
        get
        {
            IEnumerable<string> names = Templates.Count == 0 ? Algorithms.DefaultIfEmpty("rgtd-reduced") : Algorithms;
            IEnumerable<(RuleDefinition, Algorithm?)> named = names.Select(name => (RuleRegistry.Find(name), (Algorithm?)null));
            return named.Concat(Templates.Select(template => (template.Rule, (Algorithm?)template)));
        }
    }

    /// <summary>
    /// The combinations, ordered by algorithm, parameters, backup, ε, λ, step size, step ratio and importance form.
    /// </summary>
    /// <param name="automaticC">Gives the c to use where <see cref="C"/> leaves it open.</param>
    /// <exception cref="ArgumentException">A value is out of range, or a c or step size is needed and missing.</exception>
    public ImmutableArray<Setting> Expand(Func<double>? automaticC = null)
    {
        var automatic = new Lazy<double?>(() => automaticC?.Invoke());
        return ExpandWith(_ => automatic.Value);
    }

    /// <param name="automaticC">Gives the c for a λ.</param>
    /// <param name="usual">The backup of an algorithm that is given none.</param>
    internal ImmutableArray<Setting> ExpandWith(Func<double, double?> automaticC, Backup? usual = null)
    {
        if (ByAlgorithm.Keys.FirstOrDefault(name => !Rules.Contains(RuleRegistry.Find(name))) is { } absent)
        {
            throw new ArgumentException($"There are lists for {absent}, but it is not among the algorithms.");
        }

        IEnumerable<Setting> all = Starts.SelectMany(start => Of(start).SettingsOf(start.Rule, automaticC, usual));
        ImmutableArray<Setting> settings = [.. all.Distinct().Take(MaxSettings + 1)];
        return settings.Length <= MaxSettings
            ? settings
            : throw new ArgumentException(Invariant($"These lists make more than {MaxSettings:N0} settings. Split them over several runs."));
    }

    /// <summary>Whether each list that is given has just the values that these settings have. An automatic c matches any.</summary>
    internal bool Describes(IReadOnlyList<Setting> settings)
    {
        static bool Same<T>(IEnumerable<T> given, IEnumerable<T> found) => !given.Any() || !found.Any() || given.ToHashSet().SetEquals(found);
        Algorithm[] algorithms = [.. settings.Select(setting => setting.Algorithm)];
        IEnumerable<double> Values(string name) =>
            algorithms.SelectMany(a => a.Parameters).Where(parameter => parameter.Key == name).Select(parameter => parameter.Value);
        return Same(Algorithms.Count + Templates.Count == 0 ? [] : Rules, algorithms.Select(a => a.Rule))
            && (C.Contains(null) || Same(C.OfType<double>(), Values("c")))
            && Parameters.All(pair => Same(pair.Value, Values(pair.Key)))
            && Same(TraceDecays, algorithms.Where(a => a.Rule.UsesTraceDecay).Select(a => a.TraceDecay))
            && (Precision is null || algorithms.All(a => a.Precision == Precision))
            && Same(StepSizes, settings.Select(setting => setting.StepSize))
            && Same(StepRatios, algorithms.Where(a => a.Rule.UsesStepRatio).Select(a => a.StepRatio))
            && Same(Importances, algorithms.Where(a => a.Rule.HasForms).Select(a => a.Importance));
    }

    /// <summary>Whether an algorithm takes a c, and no list gives one or asks for the automatic one.</summary>
    internal bool LeavesC(Algorithm algorithm) =>
        algorithm.Rule.TakesC && ListsFor(algorithm).All(lists => lists.C.Count == 0);

    internal bool LeavesStepSize(Algorithm algorithm) => ListsFor(algorithm).All(lists => lists.StepSizes.Count == 0);

    internal bool LeavesOpen(Algorithm algorithm) => LeavesC(algorithm) || LeavesStepSize(algorithm);

    /// <summary>The parameters that have a list, though no chosen algorithm takes them.</summary>
    internal IEnumerable<string> UnusedParameters() => UnusedBy([.. Rules]);

    /// <summary>
    /// The lists of a rule's own that it cannot take, and a λ that only its rivals take. A step ratio for all is not among them,
    /// since it is plain that a rule with one set of weights has no use for it.
    /// </summary>
    internal IEnumerable<(string Rule, string List)> IgnoredByOneRule()
    {
        bool someUseDecay = Rules.Any(rule => rule.UsesTraceDecay);
        foreach (RuleDefinition rule in Rules.Distinct())
        {
            SettingGrid own = OwnLists(rule) ?? new();
            bool ignoresDecay = someUseDecay && !rule.UsesTraceDecay && own.Over(this).TraceDecays.Any(decay => decay != 0);
            bool ignoresRatio = own.StepRatios.Count > 0 && !rule.UsesStepRatio;
            IEnumerable<string> ignored = own.UnusedBy([rule])
                .Union(ignoresDecay ? ["lambda"] : [])
                .Union(ignoresRatio ? ["step-ratio"] : []);
            foreach (string list in ignored)
            {
                yield return (rule.Name, list);
            }
        }
    }

    private static IEnumerable<string> NamesOf(IEnumerable<RuleDefinition> rules) =>
        rules.SelectMany(rule => rule.Parameters).Select(parameter => parameter.Name).Where(name => name != "c").Distinct();

    private static Algorithm Create(RuleDefinition rule, ImmutableDictionary<string, double> values, Func<double?> automaticC)
    {
        bool isOpen = rule.TakesC && !values.ContainsKey("c");
        return new(rule, isOpen && automaticC() is { } c ? values.Add("c", c) : values);
    }

    /// <summary>A grid with one value in each list but the step sizes.</summary>
    private static SettingGrid ListsOf(Algorithm template) => new()
    {
        Precision = template.Precision,
        C = template.Rule.TakesC ? [template.Parameters["c"]] : [],
        Parameters = template.Parameters.Where(pair => pair.Key != "c").ToDictionary(pair => pair.Key, IReadOnlyList<double> (pair) => [pair.Value]),
        TraceDecays = [template.TraceDecay],
        StepRatios = [template.StepRatio],
        Importances = [template.Importance],
        Backups = template.Backup is { } backup ? [backup] : [],
        Epsilons = template.Backup is null ? [] : [template.Epsilon],
    };

    private IEnumerable<string> UnusedBy(RuleDefinition[] rules)
    {
        IEnumerable<string> given = Parameters.Where(pair => pair.Value.Count > 0).Select(pair => pair.Key).Concat(C.Count > 0 ? ["c"] : []);
        IEnumerable<string> taken = rules.SelectMany(rule => rule.Parameters).Select(parameter => parameter.Name);
        bool ignoresDecay = TraceDecays.Any(decay => decay != 0) && !rules.Any(rule => rule.UsesTraceDecay);
        bool ignoresForm = Importances.Count > 0 && !rules.Any(rule => rule.HasForms);
        return given.Except(taken).Concat(ignoresDecay ? ["lambda"] : []).Concat(ignoresForm ? ["importance"] : []).Order(StringComparer.Ordinal);
    }

    private IEnumerable<SettingGrid> ListsFor(Algorithm algorithm) =>
        Starts.Where(start => start.Rule == algorithm.Rule).Select(Of);

    private SettingGrid? OwnLists(RuleDefinition rule) => ByAlgorithm.FirstOrDefault(pair => RuleRegistry.Find(pair.Key) == rule).Value;

    /// <summary>The lists that hold for one rule: its own, or else the common ones, or else its template's values.</summary>
    private SettingGrid Of((RuleDefinition Rule, Algorithm? Template) start)
    {
        SettingGrid? own = OwnLists(start.Rule);
        SettingGrid listed = own is null ? this : own.Over(this) with { Precision = Precision };
        return start.Template is null ? listed : listed.Over(ListsOf(start.Template));
    }

    /// <summary>These lists, with another grid's in place of those that are empty.</summary>
    private SettingGrid Over(SettingGrid fallback)
    {
        static IReadOnlyList<T> Either<T>(IReadOnlyList<T> first, IReadOnlyList<T> second) => first.Count > 0 ? first : second;
        return new()
        {
            Precision = Precision ?? fallback.Precision,
            C = Either(C, fallback.C),
            Parameters = Parameters.Where(pair => pair.Value.Count > 0).UnionBy(fallback.Parameters, pair => pair.Key).ToDictionary(),
            TraceDecays = Either(TraceDecays, fallback.TraceDecays),
            StepSizes = Either(StepSizes, fallback.StepSizes),
            StepRatios = Either(StepRatios, fallback.StepRatios),
            Importances = Either(Importances, fallback.Importances),
            Backups = Either(Backups, fallback.Backups),
            Epsilons = Either(Epsilons, fallback.Epsilons),
        };
    }

    private IEnumerable<Setting> SettingsOf(RuleDefinition rule, Func<double, double?> automaticC, Backup? usual)
    {
        if (StepSizes.Count == 0)
        {
            throw new ArgumentException("Give at least one step size.");
        }

        string[] known = [.. NamesOf([.. RuleRegistry.BuiltIn, .. RuleRegistry.Added])];
        if (Parameters.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"'{unknown}' is not a parameter. Choose from: {string.Join(", ", known)}.");
        }

        return
            from values in Combinations(rule)
            from backup in Backups.Cast<Backup?>().DefaultIfEmpty(usual)
            from epsilon in backup is null ? [0] : Epsilons.DefaultIfEmpty(UsualEpsilon)
            from decay in rule.UsesTraceDecay ? TraceDecays.DefaultIfEmpty(0) : [0]
            let algorithm = Create(rule, values, () => automaticC(Guard.TraceDecay(decay))) with
            {
                Backup = backup,
                Epsilon = epsilon,
                TraceDecay = decay,
                Precision = Precision.GetValueOrDefault(),
            }
            from stepSize in StepSizes
            from ratio in rule.UsesStepRatio ? StepRatios.DefaultIfEmpty(1) : [1]
            from importance in (rule.HasForms ? Importances : []).DefaultIfEmpty(rule.DefaultImportance)
            select new Setting(algorithm with { StepRatio = ratio, Importance = importance }, stepSize);
    }

    /// <summary>Every choice of a rule's parameters. One that is left open is absent.</summary>
    private IEnumerable<ImmutableDictionary<string, double>> Combinations(RuleDefinition rule)
    {
        IEnumerable<ImmutableDictionary<string, double>> combinations = [ImmutableDictionary<string, double>.Empty];
        foreach (string name in rule.Parameters.Select(parameter => parameter.Name))
        {
            IEnumerable<double?> listed = name == "c" ? C : Parameters.GetValueOrDefault(name, []).Select(value => (double?)value);
            combinations =
                from earlier in combinations
                from value in listed.DefaultIfEmpty()
                select value is { } number ? earlier.Add(name, number) : earlier;
        }

        return combinations;
    }
}
