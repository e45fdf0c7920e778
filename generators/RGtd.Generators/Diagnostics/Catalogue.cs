namespace RGtd.Generators.Diagnostics;

/// <summary>Every diagnostic. The ids are permanent, and docs/generator.md gives the fix for each.</summary>
internal static class Catalogue
{
    private const string Category = "RGtd";

    public static readonly DiagnosticDescriptor NotPartial = new(
        "RGTD001", "A problem or rule type must be partial",
        "Add 'partial' to '{0}': the generator adds members to it", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadFeatureCount = new(
        "RGTD002", "The feature count is missing or out of range",
        "The feature count is {0}; give a number from 1 to {1}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadDiscount = new(
        "RGTD003", "The discount is missing or out of range",
        "Discount is {0}; give a number from 0 to 1", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadEncoder = new(
        "RGTD004", "A problem type needs one Encode method",
        "'{0}' needs exactly one method 'static void Encode(in TState state, Span<{1}> {2})', "
        + "where TState is not a ref struct{3}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor TooLarge = new(
        "RGTD005", "The size is too large to unroll",
        "{0} features are more than the {1} that are unrolled, so learners of this size run on the generic kernel", Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor BadSimulator = new(
        "RGTD006", "A simulator needs both Start and Step",
        "To simulate, '{0}' needs both 'static {1} Start(Random random)' and "
        + "'static Outcome<{1}> Step(in {1} state, {2}Random random)'{3}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NameTaken = new(
        "RGTD007", "A member has the name of a generated one",
        "Rename '{0}': the generator adds a member of that name", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor FileLocal = new(
        "RGTD008", "A problem type cannot be file-local",
        "Remove 'file' from '{0}': generated code is in another file", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadCount = new(
        "RGTD017", "A count of a problem is out of range",
        "{0} is {1}; give a number from {2} to {3}, or leave it out", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadRuleName = new(
        "RGTD010", "A rule cannot have this name",
        "A rule cannot be named '{0}': {1}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadRuleType = new(
        "RGTD011", "This type cannot be a rule",
        "To be a rule, '{0}' must {1}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoWeights = new(
        "RGTD012", "A rule needs one weight vector",
        "'{0}' needs exactly one field '[Weights] Vector theta', which is no trace", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoUpdate = new(
        "RGTD013", "A rule needs one Update method",
        "'{0}' needs exactly one method 'void Update(in Step s)', which is not static", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadField = new(
        "RGTD014", "A rule cannot have this field",
        "'{0}' cannot be a field of a rule: {1}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NotCompilable = new(
        "RGTD015", "This cannot be compiled into a kernel",
        "{0} cannot be compiled into a kernel. {1}.", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor UnknownMethod = new(
        "RGTD016", "A rule cannot call this method",
        "A rule cannot call '{0}'. It can call its own methods, static ones whose source is in the same project, and "
            + "Dot, Sum, Min, Max, Clamp, Abs, Sqrt, Exp, Log, Pow, Floor, Ceiling, Choose and Fill.",
        Category, DiagnosticSeverity.Error, true);
}
