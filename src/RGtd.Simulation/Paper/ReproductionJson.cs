namespace RGtd.Simulation;

/// <summary>The claims, our results and the paper's figures.</summary>
internal static class ReproductionJson
{
    public static JsonMap Of(Reproduction reproduction) => new(JsonMap.Result("rgtd-reproduction"))
    {
        ["paper"] = reproduction.Source.Title,
        ["settings"] = reproduction.Source.Settings,
        ["sections"] = reproduction.Sections.Select(Of),
    };

    private static JsonMap Of(ReproductionSection section) => new()
    {
        ["name"] = section.Name,
        ["title"] = section.Title,
        ["description"] = section.Description,
        ["claims"] = section.Claims.Select(Of),
        ["experiments"] = section.Trials.Select(Of),
        ["controls"] = section.Controls.Select(Of),
        ["path"] = section.Path.Select(point => new JsonMap { ["c"] = point.C, ["theta"] = point.Weights }),
    };

    private static JsonMap Of(Claim claim) => new()
    {
        ["statement"] = claim.Statement,
        ["verdict"] = claim.Label.ToLowerInvariant(),
        ["evidence"] = claim.Evidence,
    };

    private static JsonMap Of(Trial trial) => new(new ExperimentJson(trial.Result).Members())
    {
        ["label"] = trial.Label,
        ["paperMean"] = trial.Paper.Select(figure => figure.Mean),
        ["paperStd"] = trial.Paper.Select(figure => figure.Deviation),
    };
}
