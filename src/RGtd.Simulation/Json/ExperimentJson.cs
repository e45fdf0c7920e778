namespace RGtd.Simulation;

/// <summary>The summaries of an experiment. docs/json.md explains the keys.</summary>
internal sealed class ExperimentJson(ExperimentResult experiment)
{
    /// <summary>As a file of its own: results.json.</summary>
    public JsonMap Results() => new(JsonMap.Result("rgtd-results"), Members());

    public JsonMap Members() => new(PlanJson.Heading(experiment.Plan))
    {
        ["command"] = experiment.Plan.Command,
        ["best"] = experiment.Best.Select(Of),
        ["ranking"] = new JsonMap
        {
            ["metric"] = experiment.RankMetric,
            ["by"] = experiment.Plan.RankBy,
            ["freshRuns"] = experiment.Ranking.FreshRuns,
            ["notes"] = Conclusions.Of(experiment.Ranking),
        },
        ["monteCarlo"] = PlanJson.Of(experiment.Plan.MonteCarlo),
        ["referenceStartValue"] = experiment.ReferenceStartValue,

        // Where the targets were not kept, they take more runs, which only the best settings get.
        ["results"] = experiment.Results.Select(result => Of(result, withTargets: experiment.Plan.KeepsTargets)),
        ["warnings"] = experiment.Warnings,
        ["warningCodes"] = experiment.WarningCodes,
    };

    private static JsonMap? Of(Summary? summary) => summary is null ? null : new()
    {
        ["mean"] = summary.Mean,
        ["std"] = summary.StandardDeviation,
        ["standardError"] = summary.StandardError,
        ["min"] = summary.Minimum,
        ["q1"] = summary.LowerQuartile,
        ["median"] = summary.Median,
        ["q3"] = summary.UpperQuartile,
        ["max"] = summary.Maximum,
    };

    /// <summary>An action that is a number stays one.</summary>
    private static JsonMap? PolicyOf(SettingResult result) => result.Policy is [_, ..] policy
        ? JsonMap.Of(
            policy, each => each.State, each => int.TryParse(each.Action, out int number) ? number : each.Action)
        : null;

    private JsonMap Of(BestSetting best) => new(Of(best.Result, withTargets: true))
    {
        ["score"] = Of(best.Score),
        ["gap"] = Of(best.Gap),
        ["freshScore"] = Of(best.FreshScore),
        ["freshGap"] = Of(best.FreshGap),
        ["freshDiverged"] = best.FreshDivergedRuns,
        ["policy"] = PolicyOf(best.Result),
    };

    private JsonMap Of(SettingResult result, bool withTargets) => new(SettingJson.Of(result.Setting), OfRuns(result))
    {
        ["kernel"] = result.Kernel,
        ["policy"] = experiment.Plan.KeepsWeights && result.Prepared?.First is AgentTask { IsFinite: true }
            ? PolicyOf(result)
            : null,
        ["closedForm"] = ByMetric(metric => result.AtFixedPoint(metric)),
        ["approachesClosedForm"] = experiment.Metrics.Where(result.Approaches),
        ["targets"] = withTargets && result.Targets is [_, ..] targets ? targets.Select(OfRuns) : null,
    };

    /// <summary>What the runs of a setting gave, on one target or on the whole problem.</summary>
    private JsonMap OfRuns(SettingResult result)
    {
        bool allDiverged = result.DivergedRuns == experiment.Runs;
        return new()
        {
            ["name"] = result.Target,
            ["diverged"] = result.DivergedRuns,
            ["meanTheta"] = allDiverged ? JsonMap.Null : result.MeanWeights,
            ["final"] = allDiverged ? JsonMap.Null : ByMetric(metric => Of(result.Final(metric))),
            ["average"] = allDiverged ? JsonMap.Null : ByMetric(metric => Of(result.Average(metric))),
            ["startValue"] = Of(result.StartValue),
        };
    }

    private JsonMap ByMetric(Func<Metric, object?> value) =>
        JsonMap.Of(experiment.Metrics, metric => metric.ToName(), value);
}
