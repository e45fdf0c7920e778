using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RGtd.Generators.Parsing;

/// <summary>Reads a type with <c>[GtdProblem]</c>.</summary>
internal static class ProblemParser
{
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

        (object? features, Location featuresAt) = Argument(attribute, "Features");
        SizeParser.Judge(features as int?, featuresAt, sizes, findings);
        (object? discount, Location discountAt) = Argument(attribute, "Discount");
        if (discount is not (double and >= 0.0 and <= 1.0))
        {
            findings.Add(Finding.At(discountAt, Catalogue.BadDiscount, discount ?? "missing"));
        }

        IMethodSymbol[] encoders = [.. Methods(type, "Encode").Where(IsEncoder)];
        ITypeSymbol? state = encoders.Length == 1 ? encoders[0].Parameters[0].Type : null;
        if (state is null)
        {
            Location at = type.GetMembers("Encode").LastOrDefault()?.Locations[0] ?? syntax.Identifier.GetLocation();
            findings.Add(Finding.At(at, Catalogue.BadEncoder, type.Name));
        }

        bool hasSimulator = state is not null && HasSimulator(type, state, findings);
        string[] generated = hasSimulator ? ["CreateLearner", "ResumeLearner", "CreateSimulator"] : ["CreateLearner", "ResumeLearner"];
        findings.AddRange(generated.SelectMany(name => type.GetMembers(name)).Select(member => Finding.At(member.Locations[0], Catalogue.NameTaken, member.Name)));

        // A second attribute on another part of the type is the compiler's error to report; it must not collide here.
        bool isFirst = type.GetAttributes().First(a => Same(a.AttributeClass, attribute.AttributeClass)).ApplicationSyntaxReference?.GetSyntax()
            == attribute.ApplicationSyntaxReference?.GetSyntax();
        Problem? problem = isFirst && state is not null && features is int count && discount is double gamma
            && findings.All(finding => finding.Descriptor.DefaultSeverity != DiagnosticSeverity.Error)
                ? new(context, count, gamma, state.ToDisplayString(FullName), Access.For(state, type), hasSimulator)
                : null;
        return new(problem, new(sizes), new(findings));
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

    private static bool IsEncoder(IMethodSymbol method) => IsPlainStatic(method, 2) && method.ReturnsVoid
        && method.Parameters[0].Type is { IsRefLikeType: false, TypeKind: not (TypeKind.Pointer or TypeKind.FunctionPointer) }
        && method.Parameters[1].Type.ToDisplayString() == "System.Span<double>";

    private static bool HasSimulator(INamedTypeSymbol type, ITypeSymbol state, List<Finding> findings)
    {
        // A Start or Step that takes no Random is the user's own business.
        IMethodSymbol[] attempts = [.. Methods(type, "Start").Concat(Methods(type, "Step")).Where(m => m.Parameters.Any(IsRandom))];
        bool start = attempts.Any(m => m.Name == "Start" && IsPlainStatic(m, 1) && Same(m.ReturnType, state));
        bool step = attempts.Any(m => m.Name == "Step" && IsPlainStatic(m, 2) && Same(m.Parameters[0].Type, state) && IsRandom(m.Parameters[1])
            && m.ReturnType is INamedTypeSymbol { MetadataName: "Outcome`1", ContainingNamespace.Name: "RGtd" } outcome && Same(outcome.TypeArguments[0], state));
        if (attempts.Length > 0 && !(start && step))
        {
            IMethodSymbol culprit = attempts.FirstOrDefault(m => m.Name == (start ? "Step" : "Start")) ?? attempts[0];
            findings.Add(Finding.At(culprit.Locations[0], Catalogue.BadSimulator, type.Name, state.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)));
        }

        return start && step;
    }

    private static bool IsRandom(IParameterSymbol parameter) => parameter.Type.ToDisplayString() == "System.Random";

    private static bool Same(ISymbol? left, ISymbol? right) => SymbolEqualityComparer.Default.Equals(left, right);
}
