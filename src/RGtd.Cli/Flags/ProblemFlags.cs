using RGtd.Analysis;
using RGtd.Data;
using RGtd.Simulation;

namespace RGtd.Cli;

/// <summary>The options that complete a problem file, or vary a built-in problem.</summary>
internal sealed class ProblemFlags(Command command, TableFlags tables)
{
    public const string GammaUse = "An edge list needs it; it replaces a problem file's own.";

    private readonly Flag _seed = new(command, "--problem-seed", "number", "The seed from which a built-in problem is drawn. Default: 0.");
    private readonly Flag _condition = new(command, "--condition-number", "number", "For singular: stops short of singularity, at this condition number of M.");
    private readonly Flag _scale = new(command, "--start-scale", "number", "For singular: how far along M's null space the weights start. Default: 100.");

    public static string Help => $"A problem file (JSON, or a CSV edge list), or a built-in: {string.Join(", ", StandardProblems.Names)}.";

    public IEnumerable<Option> All => [_seed, _condition, _scale];

    /// <summary>A built-in's name means the built-in; a file of that name is ./name.</summary>
    public static bool IsBuiltIn(string input) => StandardProblems.Names.Contains(input);

    /// <summary>Whether the input is a problem, and not a log or standard input.</summary>
    public static bool NamesProblem(string input)
    {
        if (input == "-" || IsBuiltIn(input))
        {
            return input != "-";
        }

        RequireFile(input);
        return ProblemFile.IsProblem(input);
    }

    public FiniteProblem Load(string input, ParseResult parsed)
    {
        if (IsBuiltIn(input))
        {
            Flag.Refuse(parsed, "does not apply to a built-in problem, which has its own.", tables.Gamma, tables.Features, tables.Target, tables.Behavior);
            return StandardProblems.Create(input, new() { Seed = _seed.Seed(parsed), ConditionNumber = _condition.Number(parsed), StartScale = _scale.Number(parsed) });
        }

        RequireFile(input);
        Flag.Refuse(parsed, "applies only to built-in problems.", All);
        return ProblemFile.Load(input, new()
        {
            Discount = tables.Gamma.Number(parsed),
            FeatureTable = tables.Features.Text(parsed),
            TargetPolicy = tables.Target.Text(parsed),
            BehaviorPolicy = tables.Behavior.Text(parsed),
        });
    }

    private static void RequireFile(string input)
    {
        if (input.Length > 0 && input.All(c => char.IsAsciiLetterOrDigit(c) || c == '-') && !Path.Exists(input))
        {
            throw new ArgumentException($"'{input}' is neither a file nor a built-in problem. The built-ins are: {string.Join(", ", StandardProblems.Names)}.");
        }
    }
}
