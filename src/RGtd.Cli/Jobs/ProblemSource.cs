namespace RGtd.Cli;

/// <summary>
/// A problem, with what it takes to make it again: a built-in's name and options, a definition, or code.
/// </summary>
/// <param name="Whole">The problem with all its targets; null for a simulator.</param>
/// <param name="Recipe">The keys that say how to make that.</param>
internal sealed record ProblemSource(FiniteProblem? Whole, Func<JsonMap> Recipe)
{
    public Simulator? Simulator { get; private init; }

    /// <summary>For a simulator of the user's.</summary>
    public RuleSource? Code { get; private init; }

    /// <summary>The one target to keep to, if any.</summary>
    public string? Target { get; init; }

    /// <summary>The words that name it in a result's command, by which <c>merge</c> loads it again.</summary>
    public string[] Words { get; init; } = [];

    public FiniteProblem Problem =>
        Whole is null ? throw new ArgumentException(
            $"{Words[0]} is a simulator, which has no model. Only run takes it.")
        : Target is null ? Whole
        : Whole.TargetNamed(Target);

    /// <summary>One on this problem, with nothing else chosen.</summary>
    public Experiment Experiment => Simulator is null ? new(Problem) : new(Simulator) { SourceHash = Code?.Hash };

    public static ProblemSource Compiled(RuleSource code) =>
        new(Whole: null, () => new() { ["path"] = code.Path, ["text"] = code.Text })
        {
            Simulator = RuleLoader.LoadSimulator(code),
            Code = code,
        };

    public static ProblemSource BuiltIn(string name, StandardProblemOptions options) => new(
        name == MountainCar.Name ? null : StandardProblems.Create(name, options),
        () => new()
        {
            ["builtIn"] = name,
            ["seed"] = options.Seed,
            ["conditionNumber"] = options.ConditionNumber,
            ["startScale"] = options.StartScale,
            ["shortEigenvector"] = options.ShortEigenvector,
        })
    {
        Simulator = name == MountainCar.Name ? StandardProblems.MountainCar : null,
    };

    public static ProblemSource Defined(FiniteProblem problem, ProblemDefinition definition) =>
        new(problem, () => new() { ["definition"] = DefinitionJson.Of(definition) });

    public static ProblemSource Read(StoredValue json)
    {
        ProblemSource source = json.Find("definition") is { } stored && DefinitionJson.Read(stored) is var definition
            ? Defined(new(definition), definition)
            : json.Find("text") is { } code ? Compiled(new(json["path"].Text, code.Text))
            : BuiltIn(json["builtIn"].Text, new()
            {
                Seed = json["seed"].Long,
                ConditionNumber = json.Find("conditionNumber")?.Number,
                StartScale = json.Find("startScale")?.Number,
                ShortEigenvector = json["shortEigenvector"].Flag,
            });
        return source with { Target = json.Find("target")?.Text, Words = json["words"].Texts };
    }

    public JsonMap ToJson() => new(Recipe()) { ["target"] = Target, ["words"] = Words };
}
