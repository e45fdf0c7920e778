namespace RGtd.Cli;

/// <summary>The options that complete a problem file, or vary a built-in problem.</summary>
internal sealed class ProblemFlags(FlagSet flags, TableFlags tables)
{
    private readonly Flag<long> _seed =
        flags.Seed("--problem-seed", "The seed from which a built-in problem is drawn.");
    private readonly Flag<double?> _condition = flags.Number(
        "--condition-number", "For singular: stops short of singularity, at this condition number of GTD2's matrix M.");
    private readonly Flag<double?> _scale =
        flags.Number("--start-scale", "For singular: how far along M's null space the weights start. Default: 100.");
    private readonly Flag<bool> _short = flags.Switch(
        "--short-eigenvector",
        "For singular: makes M singular with an eigenvector that is only as long as the feature that it replaces.");

    /// <summary>For a command that takes no log.</summary>
    public ProblemFlags(FlagSet flags, InputFiles? stored = null)
        : this(flags, new TableFlags(flags, "An edge list needs it; it replaces a problem file's own.", stored))
    {
    }

    public static string Help => $"A problem file (JSON, or a CSV edge list), or a built-in: {BuiltInNames}.";

    public Flag<string?> Target { get; } =
        flags.Text("--target", "name", "For a problem with several targets: keeps to this one.");

    public Flag[] ForBuiltIns => [_seed, _condition, _scale, _short];

    public InputFiles Files => tables.Input.Files;

    private static string[] BuiltIns => [.. StandardProblems.Names, MountainCar.Name];

    private static string BuiltInNames => string.Join(", ", BuiltIns);

    private Flag[] ForFiles => [tables.Gamma, tables.Features, tables.Target, tables.Behavior];

    public static bool IsCode(string input) => input.EndsWith(".cs", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Loads a problem from the words that <see cref="Words"/> gave. They can name tables, but must name no code.
    /// </summary>
    public static ProblemSource Load(IReadOnlyList<string> words)
    {
        var flags = new FlagSet(new("problem"));
        var problem = new ProblemFlags(flags, InputFiles.OnDisk);
        flags.ParseStored(words.Skip(1));
        return problem.Read(words[0]);
    }

    /// <summary>The file that the input names; null for a built-in. A file with a built-in's name is ./name.</summary>
    public InputFile? Open(string input)
    {
        if (IsCode(input))
        {
            throw new ArgumentException(
                $"{input} is a simulator, which has no model. Use run, or sample for a log of it.");
        }

        try
        {
            return BuiltIns.Contains(input) ? null : Files.Open(input);
        }
        catch (FileNotFoundException) when (input is not "" && input.All(c => char.IsAsciiLetterOrDigit(c) || c == '-'))
        {
            throw new ArgumentException(
                $"'{input}' is neither a file nor a built-in problem. The built-ins are: {BuiltInNames}.");
        }
    }

    public ProblemSource Read(string input)
    {
        if (IsCode(input) || input == MountainCar.Name)
        {
            Flag.Refuse(
                "does not apply to a simulator, which has its own code.", [.. ForBuiltIns, .. ForFiles, Target]);
        }

        if (IsCode(input))
        {
            return ProblemSource.Compiled(RuleLoader.Read(input, Files)) with { Words = Words(input) };
        }

        using InputFile? file = Open(input);
        return Read(input, file);
    }

    public ProblemSource Read(string input, InputFile? file)
    {
        ProblemSource source = file is null ? CreateBuiltIn(input) : LoadFile(file);
        return source with { Target = Target.Value, Words = Words(input) };
    }

    /// <summary>The words that load the same problem: the input, and each of these options as it was given.</summary>
    private string[] Words(string input)
    {
        Flag[] all = [.. ForBuiltIns, .. ForFiles, .. tables.Input.All, Target];
        return [input, .. all.SelectMany(flag => flag.Words)];
    }

    private ProblemSource CreateBuiltIn(string name)
    {
        Flag.Refuse("does not apply to a built-in problem, which has its own.", ForFiles);
        return ProblemSource.BuiltIn(name, new()
        {
            Seed = _seed.Value,
            ConditionNumber = _condition.Value,
            StartScale = _scale.Value,
            ShortEigenvector = _short.Value,
        });
    }

    private ProblemSource LoadFile(InputFile file)
    {
        Flag.Refuse("applies only to built-in problems.", ForBuiltIns);
        var options = new ProblemOptions
        {
            Discount = tables.Gamma.Value,
            FeatureTable = tables.Features.Value,
            TargetPolicy = tables.Target.Value,
            BehaviorPolicy = tables.Behavior.Value,
            Accepted = tables.Input.Accepted,
        };
        return ProblemSource.Defined(ProblemFile.Load(file, options, out ProblemDefinition definition), definition);
    }
}
