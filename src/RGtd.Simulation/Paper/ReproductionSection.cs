namespace RGtd.Simulation;

/// <summary>One experiment of the paper, run again.</summary>
/// <param name="Title">Its title.</param>
/// <param name="Description">What was run.</param>
/// <param name="Claims">The paper's claims about it.</param>
public sealed record ReproductionSection(string Title, string Description, ImmutableArray<Claim> Claims)
{
    /// <summary>Its name, from <see cref="Reproduction.Names"/>.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The runs behind its claims.</summary>
    public ImmutableArray<ExperimentResult> Experiments => [.. Trials.Select(trial => trial.Result)];

    internal Trial[] Trials { get; init; } = [];

    /// <summary>The same trials under a choice that we did not keep.</summary>
    internal Trial[] Controls { get; init; } = [];

    /// <summary>The results as text, header first. By default, they are those of the paper's six settings.</summary>
    internal string[][] Table
    {
        get => field ?? [PaperSetting.Header, .. Trials.Concat(Controls).Select(trial => trial.Row())];
        init;
    }

    internal Func<IEnumerable<Figure?>> Figures { get; init; } = () => [];

    /// <summary>For the toy example: θ(c) for each c.</summary>
    internal SaddlePoint[] Path { get; init; } = [];

    internal JsonMap ToJson() => new()
    {
        ["name"] = Name,
        ["title"] = Title,
        ["description"] = Description,
        ["claims"] = Claims.Select(claim => new JsonMap
        {
            ["statement"] = claim.Statement,
            ["verdict"] = claim.Label.ToLowerInvariant(),
            ["evidence"] = claim.Evidence,
        }),
        ["experiments"] = Trials.Select(trial => trial.ToJson()),
        ["controls"] = Controls.Select(trial => trial.ToJson()),
        ["path"] = Path.Select(point => new JsonMap { ["c"] = point.C, ["theta"] = point.Weights }),
    };
}
