namespace RGtd.Generators.Model;

/// <summary>All that one attribute asks for. No Roslyn symbol or syntax travels past this.</summary>
internal sealed record Declaration(Problem? Problem, EquatableArray<int> Sizes, EquatableArray<Finding> Findings);

/// <summary>A valid problem declaration.</summary>
internal sealed record Problem(TypeContext Type, int FeatureCount, double Discount, string StateType, string Access, bool HasSimulator);

/// <summary>What it takes to reopen a partial type, wherever it is declared.</summary>
/// <param name="Namespace">Null for the global namespace.</param>
/// <param name="Headers">The enclosing types from the outside in, then the type: <c>partial class Outer&lt;T&gt;</c>.</param>
/// <param name="HintName">A file name that no other type of the assembly gets.</param>
internal sealed record TypeContext(string? Namespace, EquatableArray<string> Headers, string Name, string HintName);
