namespace RGtd.Cli;

/// <summary>A problem, with what it takes to make it again: a built-in's name and options, or a definition.</summary>
/// <param name="Whole">The problem with all its targets.</param>
/// <param name="Recipe">The keys that say how to make that.</param>
internal sealed record ProblemSource(FiniteProblem Whole, Func<JsonMap> Recipe)
{
    /// <summary>The one target to keep to, if any.</summary>
    public string? Target { get; init; }

    /// <summary>The words that name it in a result's command, by which <c>merge</c> loads it again.</summary>
    public string[] Words { get; init; } = [];

    public FiniteProblem Problem => Target is null ? Whole : Whole.TargetNamed(Target);

    public static ProblemSource BuiltIn(string name, StandardProblemOptions options) => new(
        StandardProblems.Create(name, options),
        () => new()
        {
            ["builtIn"] = name,
            ["seed"] = options.Seed,
            ["conditionNumber"] = options.ConditionNumber,
            ["startScale"] = options.StartScale,
            ["shortEigenvector"] = options.ShortEigenvector,
        });

    public static ProblemSource Defined(FiniteProblem problem, ProblemDefinition definition) =>
        new(problem, () => new() { ["definition"] = DefinitionJson.Of(definition) });

    public static ProblemSource Read(StoredValue json)
    {
        ProblemSource source = json.Find("definition") is { } stored && DefinitionJson.Read(stored) is var definition
            ? Defined(new(definition), definition)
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
