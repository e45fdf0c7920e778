namespace RGtd.Generators.Rules;

/// <summary>Writes a step as calls on a sparse learner's memory: the traces move, the dot products are taken, and the rest moves.</summary>
internal sealed class SparseEmitter
{
    private readonly SourceWriter _code;
    private readonly SparseForm _form;
    private readonly Update _update;
    private readonly NodeWriter _scope;

    public SparseEmitter(SourceWriter code, SparseForm form)
    {
        _code = code;
        _form = form;
        _update = form.Update;
        _scope = new(code, Source);
    }

    public void Emit()
    {
        _update.Vectors.Where(field => field.IsTrace).ToList().ForEach(Move);
        _form.Roots.ToList().ForEach(root => _scope.Write(root));
        _update.Vectors.Where(field => !field.IsTrace).ToList().ForEach(Move);
        foreach (Field field in _update.Scalars)
        {
            _code.Line($"call.Remember({_update.Scalars.IndexOf(field)}, {_scope.Write(_update.After(field))});");
        }
    }

    private void Move(Field field)
    {
        int slot = _update.Vectors.IndexOf(field);
        Node self = _update.Before(field);
        Combination value = _form.Values[field];
        if (!value.ShareOf(self).Is(1))
        {
            _code.Line($"call.Scale({slot}, {_scope.Write(value.ShareOf(self))});");
        }

        foreach ((Node basis, Node share) in value.Terms.Where(term => term.Basis != self))
        {
            _code.Line($"call.Add({slot}, {_scope.Write(share)}, {_form.Slots[basis]});");
        }
    }

    private int SlotOf(Node vector) => _form.Slots[vector];

    private string? Source(Node node) => node.Op switch
    {
        Op.Dot => SourceWriter.Text($"call.Dot({node.Operands.Min(SlotOf)}, {node.Operands.Max(SlotOf)})"),
        Op.Column => $"call.Column(StepColumn.{node.Name})",
        Op.StepSize => "call.StepSize",
        Op.State => SourceWriter.Text($"call.Recall({_update.Scalars.FindIndex(field => field.Name == node.Name)})"),
        Op.Setting => $"call.Setting.{node.Name}",
        Op.Parameter => $"call.Setting.Parameter({node.Name})",
        _ => null,
    };
}
