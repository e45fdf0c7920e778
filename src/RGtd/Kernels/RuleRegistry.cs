using System.Collections.Concurrent;
using RGtd.Rules;

namespace RGtd.Kernels;

/// <summary>The rules that a name can stand for: ours, and those of the assemblies that are loaded.</summary>
internal static class RuleRegistry
{
    private static readonly ConcurrentQueue<RuleDefinition> OfProcess = [];
    private static readonly AsyncLocal<ConcurrentQueue<RuleDefinition>?> OfScope = new();
    private static readonly ConcurrentDictionary<(string Name, string Hash, string Parameters), RuleDefinition> Absentees = [];

    public static ImmutableArray<RuleDefinition> BuiltIn { get; } =
    [
        RGtdRule.Definition,
        RGtdReducedRule.Definition,
        Gtd2Rule.Definition,
        RidgeRule.Definition,
        TdcRule.Definition,
        TdrcRule.Definition,
        TdRule.Definition,
        HtdRule.Definition,
        ProximalGtd2Rule.Definition,
        EtdRule.Definition,
        EtdBetaRule.Definition,
        TreeBackupRule.Definition,
        RetraceRule.Definition,
        VTraceRule.Definition,
        AbtdRule.Definition,
    ];

    /// <summary>The rules that are not ours.</summary>
    public static IEnumerable<RuleDefinition> Added => OfScope.Value ?? OfProcess;

    public static void Add(RuleDefinition rule) => (OfScope.Value ?? OfProcess).Enqueue(rule);

    /// <summary>From here on, this flow of control knows only our rules and those that it adds itself.</summary>
    public static void BeginScope() => OfScope.Value = [];

    /// <summary>The rule of a name, and of a hash if one is given; null if there is none.</summary>
    public static RuleDefinition? TryFind(string name, string? hash = null)
    {
        bool HasHash(RuleDefinition rule) => hash is null || rule.Hash == hash || rule.FormerHash == hash;
        bool Matches(RuleDefinition rule) => rule.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && HasHash(rule);
        RuleDefinition[] found = [.. BuiltIn.Concat(Added).Where(Matches).DistinctBy(rule => rule.Hash)];
        return found.Length <= 1
            ? found.FirstOrDefault()
            : throw new ArgumentException($"Two different rules are named '{name}'. Rename one of them.");
    }

    public static RuleDefinition FindBuiltIn(string name) => Find(name) is { IsBuiltIn: true } rule
        ? rule
        : throw new ArgumentException($"'{name}' is not a built-in algorithm, and no hash says which rule it is.");

    /// <summary>A stand-in for a rule that a file names. It is one object for each rule, so that settings compare as equal.</summary>
    public static RuleDefinition Absent(string name, string hash, string[] parameters) => Absentees.GetOrAdd(
        (name, hash, string.Join(' ', parameters)),
        _ => new(name, hash)
        {
            Parameters = [.. parameters.Select(parameter => new RuleParameter(parameter, null, null, null))],
            DefaultImportance = Importance.All,
            UsesStepRatio = true,
        });

    public static RuleDefinition Find(string name) => TryFind(name) ?? throw new ArgumentException(
        $"'{name}' is not an algorithm. Choose from: {string.Join(", ", BuiltIn.Concat(Added).Select(rule => rule.Name))}.");
}
