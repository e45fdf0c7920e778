using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RGtd.Generators.Parsing;

namespace RGtd.Generators.Rules;

/// <summary>Reads a type with <c>[GtdRule]</c>, into a graph.</summary>
internal sealed class RuleParser
{
    private const int All = 1;

    // ValuePenalty, WeightPenalty, EmphaticBeta and Abtd.
    private static readonly int[] FixedPointsWithAConstant = [2, 3, 5, 9];

    private static readonly string[] BuiltIn =
        "rgtd rgtd-reduced gtd2 ridge tdc tdrc td htd pgtd2 etd etd-beta tb retrace vtrace abtd".Split(' ');

    // A parameter is a key beside these in every file that describes a setting.
    private static readonly string[] Keys = ("algorithm stepSize stepRatio importance traceDecay precision ruleSha256 kernel "
        + "diverged theta h w lambda startValue flags converged featureCount gamma updates final average closedForm "
        + "meanTheta whitened vectors scalars run runs step metric").Split(' ');

    private readonly INamedTypeSymbol _type;
    private readonly Compilation _compilation;
    private readonly Location _at;
    private readonly List<Finding> _findings = [];
    private readonly RuleDeclaration _rule;

    private RuleParser(GeneratorAttributeSyntaxContext target)
    {
        var syntax = (TypeDeclarationSyntax)target.TargetNode;
        AttributeData attribute = target.Attributes[0];
        _type = (INamedTypeSymbol)target.TargetSymbol;
        _compilation = target.SemanticModel.Compilation;
        _at = syntax.Identifier.GetLocation();
        _rule = new(
            TypeContextParser.Parse(_type, syntax, _findings),
            attribute.ConstructorArguments.FirstOrDefault().Value as string ?? "",
            Named(attribute, "Importance") as int? ?? All,
            Named(attribute, "FixedPoint") as int? ?? 0,
            IsBuiltIn: SymbolEqualityComparer.Default.Equals(attribute.AttributeClass?.ContainingAssembly, _compilation.Assembly))
        {
            FullName = _type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat),
        };
    }

    public static RuleOutput Parse(GeneratorAttributeSyntaxContext target)
    {
        var parser = new RuleParser(target);
        ReadRule? read = parser.Read();
        RuleDeclaration rule = parser._rule;
        Finding ifTaken = Finding.At(parser._at, Catalogue.BadRuleName, rule.Name, "another rule has it");
        return new(rule.Name, ifTaken, read, new(parser._findings));
    }

    private static object? Named(AttributeData attribute, string name) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value;

    private static AttributeData? Attribute(ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(each => each.AttributeClass?.ToDisplayString() == $"RGtd.Rules.{name}Attribute");

    private ReadRule? Read()
    {
        CheckName();
        CheckType();
        ReadFields();
        IMethodSymbol? method = FindUpdate();
        if (method is null || _findings.Count > 0)
        {
            return null;
        }

        try
        {
            var reader = new MethodReader(_compilation, _type, _rule);
            Update update = reader.Read(method);
            _rule.Hashes = RuleHashes.Of(_type, reader.Sources, _compilation);
            return new(_rule, update);
        }
        catch (RuleException stop)
        {
            _findings.AddRange(stop.Finding is { } finding ? [finding] : []);
            return null;
        }
    }

    private void Report(Location at, DiagnosticDescriptor descriptor, params object[] arguments) =>
        _findings.Add(Finding.At(at, descriptor, arguments));

    private void CheckName()
    {
        if (!Regex.IsMatch(_rule.Name, "^[a-zA-Z][a-zA-Z0-9_-]{0,39}\\z"))
        {
            Report(_at, Catalogue.BadRuleName, _rule.Name, "use up to 40 letters, digits and hyphens, and begin with a letter");
        }
        else if (!_rule.IsBuiltIn && BuiltIn.Contains(_rule.Name, StringComparer.OrdinalIgnoreCase))
        {
            Report(_at, Catalogue.BadRuleName, _rule.Name, "a built-in rule has it");
        }
    }

    private void CheckType()
    {
        for (INamedTypeSymbol? type = _type; type is not null; type = type.ContainingType)
        {
            if (type.Arity > 0 || type.DeclaredAccessibility is not (Accessibility.Public or Accessibility.Internal))
            {
                Report(_at, Catalogue.BadRuleType, _type.Name, "be public or internal and not generic, like the types around it");
            }
        }

        bool hasOwnConstructor = _type.InstanceConstructors.Any(constructor => !constructor.IsImplicitlyDeclared);
        bool hasBase = _type.BaseType?.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType);
        if (hasOwnConstructor || hasBase || _type.IsAbstract || _type.IsStatic)
        {
            Report(_at, Catalogue.BadRuleType, _type.Name, "be a plain struct or class, with no constructor and no base class");
        }

        IEnumerable<ISymbol> named = _type.GetMembers().Append(_type);
        foreach (ISymbol taken in named.Where(symbol => symbol.Name is "CreateAlgorithm" or RuleEmitter.AsWritten))
        {
            Report(taken.Locations[0], Catalogue.NameTaken, taken.Name);
        }
    }

    private void ReadFields()
    {
        IFieldSymbol[] fields = [.. _type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
        IFieldSymbol[] weights = [.. fields.Where(field => Attribute(field, "Weights") is not null)];
        if (weights.Length != 1 || !Intrinsics.IsVector(weights[0].Type) || Attribute(weights[0], "Trace") is not null)
        {
            Report(weights.LastOrDefault()?.Locations[0] ?? _at, Catalogue.NoWeights, _type.Name);
        }

        foreach (IFieldSymbol field in fields.OrderBy(field => Attribute(field, "Weights") is null).ThenBy(field => Attribute(field, "Trace") is not null))
        {
            ReadField(field);
        }

        bool needsParameter = FixedPointsWithAConstant.Contains(_rule.FixedPoint);
        if (needsParameter && _rule.Parameters.Count == 0)
        {
            Report(_at, Catalogue.BadRuleType, _type.Name, "have a parameter, the first of which is the constant of its fixed point");
        }
    }

    private void ReadField(IFieldSymbol field)
    {
        AttributeData? parameter = Attribute(field, "Parameter");
        bool isNumber = field.Type.SpecialType == SpecialType.System_Double;
        bool hasInitializer = field.DeclaringSyntaxReferences.Any(part => part.GetSyntax() is VariableDeclaratorSyntax { Initializer: not null });
        bool isTrace = Attribute(field, "Trace") is not null;
        bool startsAtWeights = Attribute(field, "InitialWeights") is not null;
        string name = field.Name.TrimStart('_');
        string? fault = field switch
        {
            { IsImplicitlyDeclared: true } => "write it as a field, and not as a property",
            _ when !isNumber && parameter is not null => "a parameter is a double",
            _ when !isNumber && !Intrinsics.IsVector(field.Type) => "a rule's fields are of type double or RGtd.Rules.Vector",
            { IsReadOnly: true } => "remove 'readonly'",
            _ when startsAtWeights && (isNumber || isTrace) => "[InitialWeights] is for a Vector that is no trace",
            _ when hasInitializer =>
                "a field starts at 0 or at [InitialWeights], and a parameter's default goes in [Parameter(Default = ...)]",
            _ when _type.GetMembers().OfType<IFieldSymbol>().Count(other => other.Name.TrimStart('_') == name) > 1 =>
                "another field has the same name but for underscores",
            _ when parameter is not null && Keys.Contains(name, StringComparer.OrdinalIgnoreCase) =>
                "results have another key of that name, so choose a different one",
            _ => null,
        };
        if (fault is not null)
        {
            Report(field.Locations[0], Catalogue.BadField, field.AssociatedSymbol?.Name ?? field.Name, fault);
        }
        else if (parameter is null)
        {
            _rule.Fields.Add(new(field.Name, !isNumber, isTrace) { StartsAtWeights = startsAtWeights });
        }
        else
        {
            double? Value(string key) => Named(parameter, key) as double?;
            _rule.Parameters.Add(new(field.Name, name, Value("Default"), Value("Min"), Value("Max")));
        }
    }

    private IMethodSymbol? FindUpdate()
    {
        IMethodSymbol[] methods = [.. _type.GetMembers("Update").OfType<IMethodSymbol>().Where(IsUpdate)];
        if (methods.Length != 1)
        {
            Report(_type.GetMembers("Update").LastOrDefault()?.Locations[0] ?? _at, Catalogue.NoUpdate, _type.Name);
        }

        return methods.FirstOrDefault();

        static bool IsUpdate(IMethodSymbol method) => method is { IsStatic: false, ReturnsVoid: true, Arity: 0, Parameters.Length: 1 }
            && method.Parameters[0].RefKind is RefKind.None or RefKind.In
            && Intrinsics.IsStep(method.Parameters[0].Type);
    }
}
