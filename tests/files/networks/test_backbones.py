import pytest

from flexgrid_gui import load
from flexgrid_gui.files.networks.backbones import backbone, backbone_names
from flexgrid_gui.model.errors import InputError


def test_every_backbone_has_distinct_names_lengths_and_positions():
    assert len(backbone_names()) > 200
    for name in backbone_names():
        document = backbone(name)
        instance = document.instance
        assert instance.network.has_km, name
        assert (
            len({instance.node_label(n + 1) for n in range(instance.node_count)})
            == len(document.positions)
            == instance.node_count
        ), name
        assert not instance.lightpaths


@pytest.mark.parametrize("name", ["germany50", "sndlib/germany50", "Germany 50"])
def test_germany50_has_its_demands_in_gbps(name):
    instance = backbone(name, with_demands=True).instance
    assert (instance.node_count, len(instance.links), len(instance.lightpaths)) == (50, 88, 662)
    assert sum(path.gbps for path in instance.lightpaths) == 2365
    assert all(path.is_required for path in instance.lightpaths)


def test_a_name_in_both_collections_goes_by_its_capital():
    assert backbone("abilene").instance.node_count == 12
    assert backbone("Abilene").instance.node_count == 11


def test_a_network_drawn_on_a_plane_is_not_measured_in_degrees():
    assert max(link.km for link in backbone("atlanta").instance.links) < 1000


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match="sndlib/germany50"):
        backbone("germany5")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "name", [name for name in backbone_names() if "sndlib" in name and "brain" not in name]
)
def test_the_demands_are_the_same_whichever_way_they_are_opened(name):
    scaled, plain = backbone(name, with_demands=True).instance, load(name, W=8).instance
    assert [path.ends for path in scaled.lightpaths] == [path.ends for path in plain.lightpaths]
    assert 0 < max(path.gbps for path in scaled.lightpaths) <= 400
