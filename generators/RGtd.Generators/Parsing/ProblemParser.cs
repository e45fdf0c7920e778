using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RGtd.Generators.Parsing;

/// <summary>Reads a type with <c>[GtdProblem]</c>.</summary>
internal static class ProblemParser
{
    private const int MostActions = 10_000;

    private static readonly SymbolDisplayFormat FullName = SymbolDisplayFormat.FullyQualifiedFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    public static Declaration Parse(GeneratorAttributeSyntaxContext target)
    {
        var type = (INamedTypeSymbol)target.TargetSymbol;
        var syntax = (TypeDeclarationSyntax)target.TargetNode;
        AttributeData attribute = target.Attributes[0];
        List<int> sizes = [];
        List<Finding> findings = [];
        TypeContext context = TypeContextParser.Parse(type, syntax, findings);

        Counts counts = ReadCounts(attribute, sizes, findings);
        (object? discount, Location discountAt) = Argument(attribute, "Discount");
        if (discount is not (double and >= 0.0 and <= 1.0))
        {
            findings.Add(Finding.At(discountAt, Catalogue.BadDiscount, discount ?? "missing"));
        }

        ITypeSymbol? state = StateOf(type, isSparse: counts.Active != 0, syntax, findings);
        bool hasSimulator =
            state is not null && HasSimulator(type, state, counts, target.SemanticModel.Compilation, findings);
        string[] ofLearner = counts.HasLearner ? ["CreateLearner", "ResumeLearner"] : [];
        string[] generated = hasSimulator ? [.. ofLearner, "CreateSimulator"] : ofLearner;
        findings.AddRange(generated.SelectMany(name => type.GetMembers(name)).Select(member => Finding.At(member.Locations[0], Catalogue.NameTaken, member.Name)));

        // A second attribute on another part of the type is the compiler's error to report; it must not collide here.
        bool isFirst = type.GetAttributes().First(a => Same(a.AttributeClass, attribute.AttributeClass)).ApplicationSyntaxReference?.GetSyntax()
            == attribute.ApplicationSyntaxReference?.GetSyntax();
        Problem? problem = isFirst && state is not null && discount is double gamma
            && findings.All(finding => finding.Descriptor.DefaultSeverity != DiagnosticSeverity.Error)
                ? new(context, counts, gamma, state.ToDisplayString(FullName), Access.For(state, type), hasSimulator)
                : null;
        return new(problem, new(sizes), new(findings));
    }

    private static Counts ReadCounts(AttributeData attribute, List<int> sizes, List<Finding> findings)
    {
        int Optional(string name, int least, int most)
        {
            (object? value, Location at) = Argument(attribute, name);
            if (value is int given && (given < least || given > most))
            {
                findings.Add(Finding.At(at, Catalogue.BadCount, name, given, least, most));
            }

            return value is int count ? Math.Max(least, count) : 0;
        }

        (object? given, Location featuresAt) = Argument(attribute, "Features");
        int? features = given as int?;
        int active = Optional("Active", 1, features > 0 ? features.Value : int.MaxValue);
        if (active > 0)
        {
            SizeParser.JudgeSparse(features, active, featuresAt, sizes, findings);
        }
        else
        {
            SizeParser.Judge(features, featuresAt, sizes, findings);
        }

        return new(features ?? 0, active, Optional("Actions", 2, MostActions), Optional("TimeLimit", 1, int.MaxValue));
    }

    /// <summary>The type that its one encoder takes; null if it has no such encoder.</summary>
    private static ITypeSymbol? StateOf(
        INamedTypeSymbol type, bool isSparse, TypeDeclarationSyntax syntax, List<Finding> findings)
    {
        (string element, string name) = isSparse ? ("int", "active") : ("double", "features");
        if (Methods(type, "Encode").Where(method => IsEncoder(method, element)).ToArray() is { Length: 1 } encoders)
        {
            return encoders[0].Parameters[0].Type;
        }

        bool lacksActive = !isSparse && Methods(type, "Encode").Any(method => IsEncoder(method, "int"));
        string hint = lacksActive ? ". For a Span<int> of indices, give their number as Active" : "";
        Location at = type.GetMembers("Encode").LastOrDefault()?.Locations[0] ?? syntax.Identifier.GetLocation();
        findings.Add(Finding.At(at, Catalogue.BadEncoder, type.Name, element, name, hint));
        return null;
    }

    private static (object? Value, Location Location) Argument(AttributeData attribute, string name)
    {
        var syntax = attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;
        SyntaxNode? place = (SyntaxNode?)syntax?.ArgumentList?.Arguments.FirstOrDefault(a => a.NameEquals?.Name.Identifier.ValueText == name) ?? syntax;
        return (attribute.NamedArguments.FirstOrDefault(pair => pair.Key == name).Value.Value, place?.GetLocation() ?? Location.None);
    }

    private static IEnumerable<IMethodSymbol> Methods(INamedTypeSymbol type, string name) => type.GetMembers(name).OfType<IMethodSymbol>();

    private static bool IsPlainStatic(IMethodSymbol method, int parameters) =>
        method is { IsStatic: true, IsGenericMethod: false, RefKind: RefKind.None } && method.Parameters.Length == parameters
        && method.Parameters.All(p => p.RefKind is RefKind.None or RefKind.In);

    private static bool IsEncoder(IMethodSymbol method, string element) => IsPlainStatic(method, 2)
        && method.ReturnsVoid
        && method.Parameters[0].Type is { IsRefLikeType: false, TypeKind: not (TypeKind.Pointer or TypeKind.FunctionPointer) }
        && method.Parameters[1].Type.ToDisplayString() == $"System.Span<{element}>";

    private static bool HasSimulator(
        INamedTypeSymbol type, ITypeSymbol state, Counts counts, Compilation compilation, List<Finding> findings)
    {
        // The names of a tuple's elements do not matter.
        bool IsState(ITypeSymbol other) => compilation.ClassifyCommonConversion(other, state).IsIdentity;
        bool IsStep(IMethodSymbol m, bool withAction) => m.Name == "Step"
            && IsPlainStatic(m, withAction ? 3 : 2)
            && IsState(m.Parameters[0].Type)
            && (!withAction || m.Parameters[1].Type.SpecialType == SpecialType.System_Int32)
            && IsRandom(m.Parameters.Last())
            && m.ReturnType is INamedTypeSymbol { MetadataName: "Outcome`1", ContainingNamespace.Name: "RGtd" } outcome
            && IsState(outcome.TypeArguments[0]);

        // A Start or Step that takes no Random is the user's own business.
        IMethodSymbol[] attempts = [.. Methods(type, "Start").Concat(Methods(type, "Step")).Where(m => m.Parameters.Any(IsRandom))];
        bool start = attempts.Any(m => m.Name == "Start" && IsPlainStatic(m, 1) && IsState(m.ReturnType));
        bool step = attempts.Any(m => IsStep(m, withAction: counts.Actions > 0));
        if ((attempts.Length > 0 || !counts.HasLearner) && !(start && step))
        {
            ISymbol? culprit =
                attempts.FirstOrDefault(m => m.Name == (start ? "Step" : "Start")) ?? attempts.FirstOrDefault();
            string stateName = state.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
            string action = counts.Actions > 0 ? "int action, " : "";
            bool lacksActions = counts.Actions == 0 && attempts.Any(m => IsStep(m, withAction: true));
            string hint = lacksActions ? ". For a Step that takes an action, give their number as Actions" : "";
            Location at = (culprit ?? type).Locations[0];
            findings.Add(Finding.At(at, Catalogue.BadSimulator, type.Name, stateName, action, hint));
        }

        return start && step;
    }

    private static bool IsRandom(IParameterSymbol parameter) => parameter.Type.ToDisplayString() == "System.Random";

    private static bool Same(ISymbol? left, ISymbol? right) => SymbolEqualityComparer.Default.Equals(left, right);
}
