using Microsoft.CodeAnalysis;

namespace RGtd.Generators.Diagnostics;

/// <summary>Every diagnostic. The ids are permanent, and docs/diagnostics.md gives the fix for each.</summary>
internal static class Catalogue
{
    private const string Category = "RGtd";

    public static readonly DiagnosticDescriptor NotPartial = new(
        "RGTD001", "A problem type must be partial",
        "Add 'partial' to '{0}': the generator adds members to the problem type", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadFeatureCount = new(
        "RGTD002", "The feature count is missing or out of range",
        "The feature count is {0}; give a number from 1 to 1048576", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadDiscount = new(
        "RGTD003", "The discount is missing or out of range",
        "Discount is {0}; give a number from 0 to 1", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor BadEncoder = new(
        "RGTD004", "A problem type needs one Encode method",
        "'{0}' needs exactly one method 'static void Encode(in TState state, Span<double> features)', where TState is not a ref struct", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor TooLarge = new(
        "RGTD005", "The size is too large to unroll",
        "{0} features are more than the {1} that are unrolled, so learners of this size run on the generic kernel", Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor BadSimulator = new(
        "RGTD006", "A simulator needs both Start and Step",
        "To simulate, '{0}' needs both 'static {1} Start(Random random)' and 'static Outcome<{1}> Step(in {1} state, Random random)'", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NameTaken = new(
        "RGTD007", "A member has the name of a generated one",
        "Rename '{0}': the generator adds a member of that name", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor FileLocal = new(
        "RGTD008", "A problem type cannot be file-local",
        "Remove 'file' from '{0}': generated code is in another file", Category, DiagnosticSeverity.Error, true);
}
