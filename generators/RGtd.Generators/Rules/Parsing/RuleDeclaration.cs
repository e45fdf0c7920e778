namespace RGtd.Generators.Rules;

/// <summary>A rule type, apart from its equations.</summary>
internal sealed record RuleDeclaration(TypeContext Type, string Name, int Importance, int FixedPoint, bool IsBuiltIn)
{
    /// <summary>The type's name from <c>global::</c> on.</summary>
    public string FullName { get; set; } = "";

    public List<Field> Fields { get; } = [];

    public List<Parameter> Parameters { get; } = [];

    public RuleHashes Hashes { get; set; } = new("", "");
}

/// <summary>A number that a setting gives to a rule.</summary>
internal sealed record Parameter(string Field, string Name, double? Default, double? Min, double? Max);

/// <summary>What comes of reading one rule: its equations, or what is wrong with it. It compares by value.</summary>
internal sealed record RuleOutput(string Name, Finding AtName, ReadRule? Rule, EquatableArray<Finding> Findings);

/// <summary>
/// A rule that has been read. That happens at every edit of the project, but the passes and the writing of its code are done
/// again only if this is another.
/// </summary>
internal sealed record ReadRule(RuleDeclaration Declaration, Update Update)
{
    // The passes add nodes to the graph, so it is described before they run.
    private readonly string _description = Describe(Declaration, Update);

    public string HintName => "Rule." + Declaration.Type.HintName;

    public bool Equals(ReadRule? other) => _description == other?._description && Declaration.Type == other.Declaration.Type;

    public override int GetHashCode() => _description.GetHashCode();

    private static string Describe(RuleDeclaration rule, Update update)
    {
        object[] facts = [rule.Name, rule.FullName, rule.Importance, rule.FixedPoint, rule.IsBuiltIn, rule.Hashes];
        IEnumerable<string> assignments = update.Assignments.Select(each => $"{each.Field} = {each.Value.Id}");
        return string.Join("\n", facts.Concat(rule.Parameters).Concat(assignments).Concat(update.Nodes));
    }
}

/// <summary>Stops the reading of a rule at what cannot be compiled.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1032", Justification = "It always has a finding.")]
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1064", Justification = "It never leaves the generator.")]
internal sealed class RuleException(Finding? finding) : Exception
{
    /// <summary>Null where the compiler reports the error itself.</summary>
    public Finding? Finding => finding;

    public static RuleException At(IOperation operation, DiagnosticDescriptor descriptor, params object[] arguments) =>
        new(Finding.At(operation.Syntax.GetLocation(), descriptor, arguments));
}
