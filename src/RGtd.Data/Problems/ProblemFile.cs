using RGtd.Analysis;
using RGtd.Storage;

namespace RGtd.Data;

/// <summary>Reads a finite problem from JSON or from a CSV edge list.</summary>
public static class ProblemFile
{
    /// <summary>Whether a file holds a problem. If it does not, it may be a log.</summary>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is of no known format.</exception>
    public static bool IsProblem(string path)
    {
        // Looking into a pipe would use it up. Like an empty file, it has no length.
        if (File.Exists(path) && Links.Follow(path) is { Exists: false } or { Length: 0 })
        {
            return false;
        }

        using var file = new InputFile(path);
        return file.Kind == FileKind.Json ? ProblemJson.Recognizes(file) : EdgeList.Recognizes(file);
    }

    /// <summary>Reads and checks a problem, with the arrays that it points to.</summary>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The problem is malformed, inconsistent or too large. The message says where.</exception>
    public static FiniteProblem Load(string path, ProblemOptions? options = null)
    {
        options ??= new();
        using var file = new InputFile(path);
        try
        {
            (ProblemDefinition definition, int states) = file.Kind == FileKind.Json ? FromJson(file, options) : FromEdges(file, options);
            double[][]? Table(string? table) => table is null ? null : NumberArray.Load(table, new TableRequest { ExpectedRows = states, IsIgnored = (row, _) => definition.Terminal.Contains(row) }).Rows();
            return new(definition with
            {
                Features = Table(options.FeatureTable) ?? definition.Features,
                Intercept = definition.Intercept && options.FeatureTable is null,
                Target = Table(options.TargetPolicy) ?? definition.Target,
                Behavior = Table(options.BehaviorPolicy) ?? definition.Behavior,
            });
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InvalidDataException($"{path}: {error.Message.Split(" (Parameter '")[0]}", error);
        }
    }

    private static (ProblemDefinition, int States) FromEdges(InputFile file, ProblemOptions options)
    {
        (List<Edge> edges, int[] terminal, int states) = EdgeList.Recognizes(file)
            ? EdgeList.Read(file)
            : throw file.Error("a problem is a JSON file, or a CSV edge list with the columns idstatefrom, idaction, idstateto, probability and reward.");
        return (new()
        {
            Name = Path.GetFileName(file.Name),
            Discount = options.Discount ?? throw file.Error("an edge list has no discount. Give one with --gamma."),
            Edges = edges,
            Terminal = terminal,
            Warnings = options.TargetPolicy is null && edges.Any(edge => edge.Action != edges[0].Action) ? [Catalogue.NoTargetPolicy()] : [],
        }, states);
    }

    private static (ProblemDefinition, int States) FromJson(InputFile file, ProblemOptions options)
    {
        using var json = new ProblemJson(file);
        double discount = options.Discount ?? json.Number("gamma") ?? throw file.Error("the key gamma is missing.");
        int[] terminal = Array.ConvertAll(json.Array("terminal")?.List() ?? [], state => state is >= 0 and < Limits.States && double.IsInteger(state)
            ? (int)state
            : throw file.Error(Invariant($"terminal has {state}, but it must list the numbers of states.")));
        if (terminal.Distinct().Count() < terminal.Length)
        {
            throw file.Error("terminal names a state twice. It must list the numbers of the terminal states, not a flag for each state.");
        }

        IEnumerable<Edge> edges;
        (int States, int Actions) shape;
        if (json.PathOf("transitions") is { } path && File.Exists(path) && IsProblem(path))
        {
            using var list = new InputFile(path);
            (edges, int[] deadEnds, int count) = json.Has("rewards") ? throw file.Error("rewards must be left out, since the edge list has its own.") : EdgeList.Read(list);
            (terminal, shape) = ([.. terminal.Union(deadEnds)], (count, edges.Max(edge => edge.Action) + 1));
        }
        else
        {
            var model = new DenseModel(json.Array("transitions", null, terminal) ?? throw file.Error("the key transitions is missing."));
            (edges, shape) = (model.Edges(json.Array("rewards", model.States, terminal) ?? throw file.Error("the key rewards is missing.")), (model.States, model.Actions));
            json.Warnings.AddRange(shape.States == shape.Actions && shape.States > 1 ? [Catalogue.AmbiguousAxes()] : []);
        }

        double[][]? Table(string key, string word) => json.Is(key, word) ? null : json.Array(key, shape.States, terminal)?.Rows();
        json.Warnings.AddRange(shape.Actions > 1 && !json.Has("target") && options.TargetPolicy is null ? [Catalogue.NoTargetPolicy()] : []);
        return (new()
        {
            Name = json.Text("name") ?? Path.GetFileName(file.Name),
            Discount = discount,
            Edges = edges,
            Shape = shape,
            Terminal = terminal,
            Features = Table("features", "tabular"),
            Intercept = json.Number("intercept") switch { null or 0 => false, 1 => true, _ => throw file.Error("intercept must be true or false.") },
            Target = Table("target", "uniform"),
            Behavior = Table("behavior", "uniform"),
            UniformBehavior = json.Is("behavior", "uniform"),
            Distribution = json.Array("distribution")?.List(),
            Start = json.Array("start")?.List(),
            InitialWeights = json.Array("theta0")?.List(),
            Warnings = json.Warnings,
        }, shape.States);
    }
}
