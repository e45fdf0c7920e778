namespace RGtd.Data;

/// <summary>Joins a problem's model, its other keys and the tables of the options into a definition.</summary>
internal sealed class ProblemReader(InputFile file, ProblemJson json, ProblemOptions options)
{
    private static readonly string[] Policies = ["target", "behavior"];
    private static readonly string[] StateLists = ["distribution", "start"];

    public ProblemDefinition Read()
    {
        double discount = options.Discount ?? json.Number("gamma") ?? DiscountOfTargets() ?? throw NoDiscount();
        ProblemModel model = ReadModel();
        var matcher = new TableMatcher(model);
        double[]? List(string key) => json.Table(key, matcher.Request) is { } list ? matcher.List(list) : null;
        double[]? distribution = List("distribution");
        double[]? start = List("start");
        TargetReader[] targets = Array.ConvertAll(json.Targets, target => new TargetReader(target, model));
        model.OtherRewards.AddRange(targets.Select(each => each.Reward).OfType<Func<Edge, double>>());
        model.EndAtIdleStates(discount, distribution, start);

        double[][]? features = json.Table("features", matcher.Request) is { } given ? matcher.Rows(given) : null;
        double[][]? target = matcher.Policy(json, "target");
        double[][]? behavior = matcher.Policy(json, "behavior");
        TargetDefinition[] definitions = Array.ConvertAll(targets, each => each.Define(options));
        if (target is null && !json.Has("target") && !AllTargetsHave("target") && HasChoice(model))
        {
            model.Warnings.Add(Catalogue.NoTargetPolicy());
        }

        Audits.Refuse(file.Name, model.Warnings, options.Accepted);
        double[]? initialWeights = InitialWeights(model, isTabular: features is null);
        return new()
        {
            Name = json.Text("name") ?? Path.GetFileName(file.Name),
            Discount = discount,
            Edges = model.Edges,
            Shape = (model.StateCount, model.Actions.Count),
            StateLabels = model.StateLabels,
            ActionLabels = model.Actions.Labels,
            Terminal = model.Terminal,
            Features = features,
            Intercept = HasIntercept() && options.FeatureTable is null,
            Target = target,
            Behavior = behavior,
            Targets = definitions,
            UniformBehavior = json.Is("behavior", "uniform"),
            Distribution = distribution,
            Start = start,
            LacksStart = start is null && model.IsFromGymnasium,
            InitialWeights = initialWeights,
            Warnings = [.. model.Warnings.Where(finding => !finding.Refuses)],
        };
    }

    private static bool HasChoice(ProblemModel model) =>
        model.Actions.Count > 1 && model.Edges.Select(edge => edge.Action).Distinct().Skip(1).Any();

    private bool AllTargetsHave(string key) => json.Targets.Length > 0 && json.Targets.All(target => target.Has(key));

    private double? DiscountOfTargets() => AllTargetsHave("gamma") ? json.Targets[0].Number("gamma") : null;

    private InvalidDataException NoDiscount() => file.Kind switch
    {
        _ when json.IsBare => file.Error("Gymnasium's env.P has no discount. Give one with --gamma."),
        FileKind.Json => json.Missing("gamma"),
        _ => file.Error("an edge list has no discount. Give one with --gamma."),
    };

    private bool HasIntercept() => json.Number("intercept") switch
    {
        null or 0 => false,
        1 => true,
        _ => throw file.Error("intercept must be true or false."),
    };

    private double[]? InitialWeights(ProblemModel model, bool isTabular)
    {
        double[]? weights = json.Table("theta0", new())?.List();
        bool lacksAddedState = isTabular && model.HasAddedState && weights?.Length == model.States.Count;
        return lacksAddedState ? [.. weights!, 0] : weights;
    }

    private ProblemModel ReadModel()
    {
        if (ReadEdges() is not { } edges)
        {
            return ReadDense();
        }

        if (json.Has("rewards"))
        {
            throw file.Error("rewards must be left out, since these transitions have their own.");
        }

        ProblemModel model = edges.ToModel(FitsStatesAsWritten, FitsActionsAsWritten);
        model.EndAt(json.TerminalStates(model.States));
        return model;
    }

    private EdgeTable? ReadEdges()
    {
        if (!json.Has("transitions"))
        {
            return file.Kind == FileKind.Json ? throw json.Missing("transitions") : EdgeList.Read(file);
        }

        if (json.PathOf("transitions") is not { } path)
        {
            JsonElement transitions = json["transitions"];
            return json.IsBare || GymTable.Recognizes(transitions) ? new GymTable(file).Read(transitions) : null;
        }

        using InputFile? other = file.Files.Exists(path) ? file.Files.Open(path) : null;
        if (other is null || !ProblemFile.IsProblem(other))
        {
            return null;
        }

        if (EdgeList.Recognizes(other))
        {
            return EdgeList.Read(other);
        }

        using JsonDocument document = JsonInput.ParseWhole(other);
        return new GymTable(other).Read(document.RootElement);
    }

    private ProblemModel ReadDense()
    {
        HashSet<int> terminal = json.TerminalStates(new(Limits.States));
        var request = new TableRequest { IsIgnored = (row, _) => terminal.Contains(row) };
        NumberArray transitions = json.Table("transitions", request)!;
        (int states, int actions) = DenseModel.ShapeOf(transitions);
        var noRewards = new NumberArray(file.Name, [states], new double[states]);
        NumberArray rewards = json.Table("rewards", request with { ExpectedRows = states })
            ?? (AllTargetsHave("rewards") ? noRewards : throw json.Missing("rewards"));
        Finding[] ofAxes = states == actions && states > 1 ? [Catalogue.AmbiguousAxes()] : [];
        return new(DenseModel.Edges(transitions, rewards, terminal), new(states), new(actions))
        {
            Terminal = terminal,
            Warnings = [.. transitions.Warnings, .. rewards.Warnings, .. ofAxes],
        };
    }

    /// <summary>
    /// Whether states with gaps in their numbers can keep them: every table has a row for each gap too.
    /// </summary>
    private bool FitsStatesAsWritten(int count)
    {
        NumberArray? features = Glance("features", count);
        NumberArray[] tables = [.. Policies.Select(key => Glance(key, count)).Append(features).OfType<NumberArray>()];
        NumberArray[] lists = [.. StateLists.Select(key => Glance(key, count)).OfType<NumberArray>()];
        return (count <= Limits.ProblemFeatures || features is not null)
            && tables.All(table => table.Shape.FirstOrDefault() == count && HasNoOtherNumbers(table))
            && lists.All(list => list.Values.Length == count && HasNoOtherNumbers(list));
    }

    private bool FitsActionsAsWritten(int count) => Policies
        .Where(key => json.Choices(key) is null)
        .Select(key => Glance(key, null))
        .All(table => table is null || table.Shape.LastOrDefault() == count);

    private static bool HasNoOtherNumbers(NumberArray table) =>
        table.RowLabels is null || table.RowLabels.Any(label => double.IsNaN(NumberFormat.Parse(label)));

    /// <summary>A table for the sake of its shape. Its cells are checked once the terminal states are known.</summary>
    private NumberArray? Glance(string key, int? rows) => json.Choices(key)
        ?? json.Table(key, new() { TakesLabels = true, ExpectedRows = rows, IsIgnored = (_, _) => true });
}
