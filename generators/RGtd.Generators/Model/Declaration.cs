namespace RGtd.Generators.Model;

/// <summary>All that one attribute asks for. No Roslyn symbol or syntax travels past this.</summary>
internal sealed record Declaration(Problem? Problem, EquatableArray<int> Sizes, EquatableArray<Finding> Findings);

/// <summary>A valid problem declaration.</summary>
internal sealed record Problem(
    TypeContext Type, Counts Counts, double Discount, string StateType, string Access, bool HasSimulator);

/// <summary>The whole numbers of a declaration. One that is left out is 0.</summary>
internal sealed record Counts(int Features, int Active, int Actions, int TimeLimit)
{
    /// <summary>Whether a dense learner of state values suits it.</summary>
    public bool HasLearner => Active == 0 && Actions == 0;
}

/// <summary>What it takes to reopen a partial type, wherever it is declared.</summary>
/// <param name="Namespace">Null for the global namespace.</param>
/// <param name="Headers">The enclosing types from the outside in, then the type: <c>partial class Outer&lt;T&gt;</c>.</param>
/// <param name="HintName">A file name that no other type of the assembly gets.</param>
internal sealed record TypeContext(string? Namespace, EquatableArray<string> Headers, string Name, string HintName);
