"""When a surface takes its storage from its section."""

import railload
from scenarios.builders.walls import surface_wall
from simcore.envelope.framed import FramedWall


def test_frames_store_heat_unless_the_drawing_leaves_out_what_the_layers_store(cases, tmp_path):
    def stores(*named):
        text = drawn
        for name in named:
            conductivity = {"foam": 0.035, "steel": 50, "plywood": 0.15, "wood": 0.14}[name]
            text = text.replace(f"conductivity_w_mk = {conductivity}\n", f'material = "{name}"\n')
        (tmp_path / "z-post.toml").write_text(text)
        key = {"vehicle.surfaces.body.section": tmp_path / "z-post.toml"}
        scenario = railload.load(cases / "moist-air", key)
        wall = surface_wall(scenario, "body", scenario.vehicle.surfaces["body"])
        return isinstance(wall, FramedWall)

    drawn = (cases / "section" / "z-post.toml").read_text()
    assert not stores() and not stores("foam", "steel", "wood")
    assert stores("foam", "steel", "plywood") and stores("foam", "steel", "plywood", "wood")


def test_a_bright_lining_does_not_part_a_section_from_its_construction():
    scenario = railload.load("framed-coach", {"vehicle.surfaces.left.inside_emissivity": 0.05})
    left, right = (
        surface_wall(scenario, n, scenario.vehicle.surfaces[n]) for n in ("left", "right")
    )
    assert left.u_w_m2k(16) < right.u_w_m2k(16)
