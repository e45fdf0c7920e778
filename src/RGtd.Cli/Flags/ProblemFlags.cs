namespace RGtd.Cli;

/// <summary>The options that complete a problem file, or vary a built-in problem.</summary>
internal sealed class ProblemFlags(Command command, TableFlags tables)
{
    public const string GammaUse = "An edge list needs it; it replaces a problem file's own.";

    private readonly Option<long> _seed =
        command.AddSeed("--problem-seed", "The seed from which a built-in problem is drawn. Default: 0.");

    private readonly Option<double?> _condition = command.AddNumber(
        "--condition-number",
        "For singular: stops short of singularity, at this condition number of GTD2's matrix M.");

    private readonly Option<double?> _scale = command.AddNumber(
        "--start-scale", "For singular: how far along M's null space the weights start. Default: 100.");

    private readonly Option<bool> _short = command.AddSwitch(
        "--short-eigenvector",
        "For singular: makes M singular with an eigenvector that is only as long as the feature that it replaces.");

    public Option<string?> Target { get; } =
        command.AddText("--target", "name", "For a problem with several targets: keeps to this one.");

    public static string Help => $"A problem file (JSON, or a CSV edge list), or a built-in: {BuiltIns}.";

    public IEnumerable<Option> All => [_seed, _condition, _scale, _short];

    private Option[] ForFiles => [tables.Gamma, tables.Features, tables.Target, tables.Behavior];

    private static string BuiltIns => string.Join(", ", [.. StandardProblems.Names, MountainCar.Name]);

    /// <summary>A built-in's name means the built-in; a file of that name is ./name.</summary>
    public static bool IsBuiltIn(string input) => StandardProblems.Names.Contains(input) || input == MountainCar.Name;

    public static bool IsCode(string input) => input.EndsWith(".cs", StringComparison.OrdinalIgnoreCase);

    public InputFiles Files(ParseResult parsed) => tables.Input.Files(parsed);

    /// <summary>The file that the input names; null for a built-in.</summary>
    public InputFile? Open(string input, ParseResult parsed)
    {
        if (IsCode(input))
        {
            throw new ArgumentException(
                $"{input} is a simulator, which has no model. Use run, or sample for a log of it.");
        }

        try
        {
            return IsBuiltIn(input) ? null : Files(parsed).Open(input);
        }
        catch (FileNotFoundException) when (input is not "" && input.All(c => char.IsAsciiLetterOrDigit(c) || c == '-'))
        {
            throw new ArgumentException(
                $"'{input}' is neither a file nor a built-in problem. The built-ins are: {BuiltIns}.");
        }
    }

    public ProblemSource Read(string input, ParseResult parsed)
    {
        if (IsCode(input) || input == MountainCar.Name)
        {
            parsed.Refuse("does not apply to a simulator, which has its own code.", [.. All, .. ForFiles, Target]);
        }

        if (IsCode(input))
        {
            RuleSource code = RuleLoader.Read([input], Files(parsed))[0];
            return ProblemSource.Compiled(code) with { Words = Words(input, parsed) };
        }

        using InputFile? file = Open(input, parsed);
        return Read(input, file, parsed);
    }

    public ProblemSource Read(string input, InputFile? file, ParseResult parsed)
    {
        ProblemSource source = file is null ? CreateBuiltIn(input, parsed) : LoadFile(file, parsed);
        return source with { Target = parsed.GetValue(Target), Words = Words(input, parsed) };
    }

    /// <summary>
    /// Loads a problem from the words that <see cref="Words"/> gave. They can name tables, but must name no code.
    /// </summary>
    public static ProblemSource Load(IReadOnlyList<string> words)
    {
        var command = new Command("problem");
        var flags = new ProblemFlags(command, new(command, GammaUse, InputFiles.OnDisk));
        ParseResult parsed = command.Parse([.. words.Skip(1)], new() { ResponseFileTokenReplacer = null });
        return parsed.Errors is [var error, ..]
            ? throw new ArgumentException(error.Message)
            : flags.Read(words[0], parsed);
    }

    /// <summary>The words that load the same problem: the input, and each of these options as it was given.</summary>
    private string[] Words(string input, ParseResult parsed)
    {
        IEnumerable<string> ValuesOf(Option option) => parsed.GetResult(option)!.Tokens.Select(token => token.Value);
        IEnumerable<string> WordsOf(Option option) => [option.Name, .. ValuesOf(option)];
        Option[] options = [.. All, .. ForFiles, .. tables.Input.All, Target];
        return [input, .. options.Where(parsed.Has).SelectMany(WordsOf)];
    }

    private ProblemSource CreateBuiltIn(string name, ParseResult parsed)
    {
        parsed.Refuse("does not apply to a built-in problem, which has its own.", ForFiles);
        return ProblemSource.BuiltIn(name, new()
        {
            Seed = parsed.GetValue(_seed),
            ConditionNumber = parsed.GetValue(_condition),
            StartScale = parsed.GetValue(_scale),
            ShortEigenvector = parsed.GetValue(_short),
        });
    }

    private ProblemSource LoadFile(InputFile file, ParseResult parsed)
    {
        parsed.Refuse("applies only to built-in problems.", All);
        var options = new ProblemOptions
        {
            Discount = parsed.GetValue(tables.Gamma),
            FeatureTable = parsed.GetValue(tables.Features),
            TargetPolicy = parsed.GetValue(tables.Target),
            BehaviorPolicy = parsed.GetValue(tables.Behavior),
            Accepted = tables.Input.Accepted(parsed),
        };
        return ProblemSource.Defined(ProblemFile.Load(file, options, out ProblemDefinition definition), definition);
    }
}
