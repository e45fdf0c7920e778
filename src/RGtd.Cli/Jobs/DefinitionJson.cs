namespace RGtd.Cli;

/// <summary>A problem as its files defined it. Made from this again, it has the same bits.</summary>
internal static class DefinitionJson
{
    public static JsonMap Of(ProblemDefinition problem) => new()
    {
        ["name"] = problem.Name,
        ["gamma"] = problem.Discount,
        ["shape"] = problem.Shape is var (states, actions) ? new[] { states, actions } : null,

        // Each is a state, an action, a next state, a probability and a reward.
        ["edges"] = problem.Edges.Select(
            edge => new[] { edge.State, edge.Action, edge.Next, edge.Probability, edge.Reward }),
        ["features"] = problem.Features,
        ["intercept"] = problem.Intercept,
        ["target"] = problem.Target,
        ["behavior"] = problem.Behavior,
        ["uniformBehavior"] = problem.UniformBehavior,
        ["distribution"] = problem.Distribution,
        ["start"] = problem.Start,
        ["lacksStart"] = problem.LacksStart,
        ["terminal"] = problem.Terminal,
        ["theta0"] = problem.InitialWeights,
        ["targets"] = problem.Targets.Select(target => new JsonMap
        {
            ["name"] = target.Name,
            ["gamma"] = target.Discount,
            ["target"] = target.Target,
            ["terminal"] = target.Terminal,
            ["rewards"] = target.Reward is { } reward ? problem.Edges.Select(reward) : null,
        }),
        ["stateLabels"] = problem.StateLabels,
        ["actionLabels"] = problem.ActionLabels,
        ["warnings"] = problem.Warnings.Messages(),
        ["warningCodes"] = problem.Warnings.Codes(),
    };

    public static ProblemDefinition Read(StoredValue json)
    {
        Edge[] edges = json["edges"].List(ReadEdge);
        return new()
        {
            Name = json["name"].Text,
            Discount = json["gamma"].Number,
            Shape = json.Find("shape")?.List(size => size.Int) is [var states, var actions] ? (states, actions) : null,
            Edges = edges,
            Features = Table(json.Find("features")),
            Intercept = json["intercept"].Flag,
            Target = Table(json.Find("target")),
            Behavior = Table(json.Find("behavior")),
            UniformBehavior = json["uniformBehavior"].Flag,
            Distribution = json.Find("distribution")?.Numbers,
            Start = json.Find("start")?.Numbers,
            LacksStart = json.Find("lacksStart")?.Flag ?? false,
            Terminal = json["terminal"].List(state => state.Int),
            InitialWeights = json.Find("theta0")?.Numbers,
            Targets = json["targets"].List(target => ReadTarget(target, edges)),
            StateLabels = json.Find("stateLabels")?.Texts,
            ActionLabels = json.Find("actionLabels")?.Texts,
            Warnings = [.. json["warningCodes"].Texts.Zip(json["warnings"].Texts, Finding.FromStored)],
        };
    }

    private static double[][]? Table(StoredValue? json) => json?.List(row => row.Numbers);

    private static Edge ReadEdge(StoredValue json) =>
        json.Numbers is [var state, var action, var next, var chance, var reward]
            ? new((int)state, (int)action, (int)next, chance, reward)
            : throw new ArgumentException("An edge does not have five numbers.");

    private static TargetDefinition ReadTarget(StoredValue json, Edge[] edges)
    {
        static (int, int, int) PlaceOf(Edge edge) => (edge.State, edge.Action, edge.Next);
        ILookup<(int, int, int), double>? rewards =
            json.Find("rewards")?.Numbers.Zip(edges).ToLookup(each => PlaceOf(each.Second), each => each.First);
        return new()
        {
            Name = json["name"].Text,
            Discount = json.Find("gamma")?.Number,
            Target = Table(json.Find("target")),
            Terminal = json["terminal"].List(state => state.Int),
            Reward = rewards is null ? null : edge => rewards[PlaceOf(edge)].First(),
        };
    }
}
