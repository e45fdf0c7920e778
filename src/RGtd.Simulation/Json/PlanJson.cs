using System.Text;

namespace RGtd.Simulation;

/// <summary>A plan, as results begin with it and as shards hold it.</summary>
internal static class PlanJson
{
    /// <summary>The keys that say how to repeat an experiment.</summary>
    public static JsonMap Heading(Plan plan) => new()
    {
        ["rgtdVersion"] = plan.Version,
        ["problem"] = plan.Problem,
        ["problemSha256"] = plan.Sha256,
        ["featureCount"] = plan.FeatureCount,
        ["actionCount"] = plan.Actions,
        ["gamma"] = plan.Discount,
        ["targets"] = plan.Targets.IsEmpty
            ? null
            : plan.Targets.Select(target => new JsonMap { ["name"] = target.Name, ["gamma"] = target.Gamma }),
        ["runs"] = plan.Runs,
        ["steps"] = plan.CountsEpisodes ? null : plan.Steps,
        ["episodes"] = plan.CountsEpisodes ? plan.Steps : null,
        ["timeLimit"] = plan.TimeLimit,
        ["seed"] = plan.Seed,
        ["sampling"] = plan.Sampling,
        ["recordEvery"] = plan.RecordEvery,
        ["tuned"] = plan.TunedRules.IsEmpty ? null : plan.TunedRules,
    };

    public static JsonMap Of(Plan plan) => new(Definition(plan))
    {
        ["command"] = plan.Command,
        ["source"] = plan.Source,
        ["keepsCurves"] = plan.KeepsCurves,
        ["keepsWeights"] = plan.KeepsWeights,
        ["monteCarlo"] = Of(plan.MonteCarlo),
        ["references"] = plan.References
            .Select(known => plan.Metrics.Where(known.ContainsKey).Select(key => known[key])),
        ["reachable"] = plan.Reachable,
        ["start"] = Of(plan.Start),
        ["targetStarts"] = plan.Targets.IsEmpty ? null : plan.Targets.Select(target => Of(target.Start)),
        ["warnings"] = plan.Warnings.Messages(),
        ["warningCodes"] = plan.Warnings.Codes(),
    };

    public static JsonMap? Of(MonteCarloError? error) => error is null
        ? null
        : new() { ["states"] = error.States, ["returns"] = error.Returns, ["standardError"] = error.StandardError };

    /// <summary>The first difference between the experiments of two plans, in words; null if none.</summary>
    public static string? Difference(Plan first, Plan second)
    {
        const int LongestShownValues = 70;
        static string Text(object? value) => Encoding.UTF8.GetString(JsonMap.CompactBytesOf(value).Span);

        (JsonMap own, JsonMap other) = (Definition(first), Definition(WithSameC(second, first)));
        IEnumerable<string> differences =
            from key in own.Keys.Union(other.Keys)
            let ours = Text(own.GetValueOrDefault(key))
            let theirs = Text(other.GetValueOrDefault(key))
            where ours != theirs
            let values = $"{ours} against {theirs}"
            select values.Length < LongestShownValues ? $"{key} ({values})" : key;
        return differences.FirstOrDefault();
    }

    /// <remarks>A key that may be missing came after release 1.0.</remarks>
    public static Plan Read(StoredValue json)
    {
        int featureCount = json["featureCount"].Int;
        Metric[] metrics = json["metrics"].List(metric => metric.As<Metric>());
        Setting[] settings = json["settings"].List(SettingJson.Read);
        Metric[][] reachable = json.Find("reachable")?.List(some => some.List(metric => metric.As<Metric>())) ?? [];
        StartOfEpisodes?[] starts = json.Find("targetStarts")?.List(start => ReadStart(start, featureCount)) ?? [];
        PlannedTarget[] targets =
            json.Find("targets")?.List(target => new PlannedTarget(target["name"].Text, target["gamma"].Number)) ?? [];
        return new()
        {
            Version = json["rgtdVersion"].Text,
            Problem = json["problem"].Text,
            Sha256 = json["problemSha256"].Text,
            Command = json["command"].Text,
            Source = [.. json.Find("source")?.Texts ?? []],
            FeatureCount = featureCount,
            Discount = json["gamma"].Number,
            Runs = (int)Guard.InRange(json["runs"].Long, 1, int.MaxValue, "runs"),
            Steps = Guard.InRange((json.Find("episodes") ?? json["steps"]).Long, 1, LaneSamples.MostSteps, "steps"),
            CountsEpisodes = json.Find("episodes") is not null,
            Actions = json.Find("actionCount")?.Int,
            TimeLimit = json.Find("timeLimit")?.Long,
            Kept =
            [
                .. json.Find("kept")?.List(each => new KeptField(each["name"].Text, each.Find("length")?.Int)) ?? [],
            ],
            KeepsWeights = json.Find("keepsWeights")?.Flag ?? true,
            MonteCarlo = json.Find("monteCarlo") is { } truth
                ? new(truth["states"].Int, truth["returns"].Int, truth["standardError"].Number)
                : null,
            Seed = json["seed"].Long,
            Sampling = json["sampling"].As<Sampling>(),
            RecordEvery = Guard.InRange(json["recordEvery"].Long, 1, LaneSamples.MostSteps, "recordEvery"),
            Metrics = [.. metrics],
            Settings = [.. settings],
            TunedRules = [.. json.Find("tuned")?.Texts ?? []],
            KeepsCurves = json.Find("keepsCurves")?.Flag ?? true,
            References = [.. json["references"].List(values => metrics.Zip(values.Numbers).ToDictionary())],
            Reachable = [.. settings.Select((_, setting) => reachable.ElementAtOrDefault(setting) ?? [])],
            RankBy = json.Find("rankBy")?.As<RankBy>() ?? RankBy.Average,
            FreshRuns = (int)Guard.InRange(json.Find("freshRuns")?.Long ?? 0, 0, 10_000_000, "freshRuns"),
            Start = ReadStart(json.Find("start"), featureCount),
            Targets = [.. targets.Select((target, place) => target with { Start = starts.ElementAtOrDefault(place) })],
            Warnings = [.. ReadWarnings(json)],
        };
    }

    /// <summary>
    /// What makes it this experiment. The other keys name paths of one machine, or follow from these, and another
    /// processor may round them in its own way.
    /// </summary>
    private static JsonMap Definition(Plan plan) => new(Heading(plan))
    {
        ["metrics"] = plan.Metrics,
        ["settings"] = plan.Settings.Select(SettingJson.Of),
        ["kept"] = plan.Kept.Select(each => new JsonMap { ["name"] = each.Name, ["length"] = each.Length }),
        ["rankBy"] = plan.RankBy,
        ["freshRuns"] = plan.FreshRuns,
    };

    /// <summary>The automatic c comes of a decomposition, whose last digits depend on the processor.</summary>
    private static Plan WithSameC(Plan plan, Plan model)
    {
        const double Rounding = 1e-7;
        Setting Matched(Setting setting, int place)
        {
            double? own = setting.Algorithm.Rule.TakesC ? setting.Algorithm.Parameter : null;
            double? other = model.Settings.ElementAtOrDefault(place)?.Algorithm.Parameter;
            bool isSame = own - other is { } gap && Math.Abs(gap) <= Rounding * own;
            return isSame ? setting with { Algorithm = setting.Algorithm.WithParameter("c", other!.Value) } : setting;
        }

        return plan with { Settings = [.. plan.Settings.Select(Matched)] };
    }

    private static JsonMap? Of(StartOfEpisodes? start) =>
        start is null ? null : new() { ["features"] = start.Features, ["value"] = start.Value };

    private static StartOfEpisodes? ReadStart(StoredValue? json, int featureCount) =>
        json is { IsNull: false } && json["features"].Numbers is var features && features.Length == featureCount
            ? new(features, json["value"].Number)
            : null;

    private static IEnumerable<Finding> ReadWarnings(StoredValue json)
    {
        string[] codes = json.Find("warningCodes")?.Texts ?? [];
        IEnumerable<string> doubted =
            json["settings"].List(each => each).Where(SettingJson.HasFormerHash).Select(each => each["algorithm"].Text);
        return json["warnings"].Texts
            .Select((message, place) => Finding.FromStored(codes.ElementAtOrDefault(place), message))
            .Concat(doubted.Distinct().Select(Catalogue.RuleMayDiffer));
    }
}
