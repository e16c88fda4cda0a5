#!/usr/bin/python3
"""Opens the layers of layers.sql in QGIS, without a screen, and draws them.

    examples/gis_clients/render.py map.png

It connects as psql does, by PGHOST, PGDATABASE and the like, and needs python3-qgis. It fails if
QGIS does not list a layer, finds one invalid, or takes the heat map's NODATA for a value.
"""
import math
import os
import sys

from qgis.core import (
    QgsApplication, QgsColorRampShader, QgsCoordinateReferenceSystem, QgsCoordinateTransform,
    QgsDataSourceUri, QgsFillSymbol, QgsGradientColorRamp,
    QgsGraduatedSymbolRenderer, QgsLayoutExporter, QgsLayoutItemLabel, QgsLayoutItemMap,
    QgsLayoutItemScaleBar, QgsLayoutItemShape, QgsLayoutSize, QgsMapLayer, QgsMarkerSymbol,
    QgsPrintLayout, QgsProject, QgsProviderRegistry, QgsRasterBandStats, QgsRasterLayer,
    QgsRasterShader, QgsRendererRange, QgsSingleBandPseudoColorRenderer,
    QgsTextFormat, QgsUnitTypes, QgsVectorLayer)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont

SCHEMA = "map"
FONT = "DejaVu Sans"
PANEL, MARGIN, DOTS_PER_INCH = 100, 5, 130  # lengths in millimetres

# ColorBrewer's YlOrBr and RdBu, by Cynthia Brewer.
HEAT_COLOURS = ["#ffffe5", "#fee391", "#fe9929", "#cc4c02", "#662506"]
RESIDUAL_CLASSES = [(-1e9, -4, "#4393c3", "below −4"), (-4, -2, "#b5d7e8", "−4 to −2"),
                    (-2, 2, "#f7f7f7", "−2 to 2"), (2, 4, "#f9c2a7", "2 to 4"),
                    (4, 1e9, "#d6604d", "above 4")]

Key = list[tuple[str, str]]  # colours and their labels


def open_layers() -> tuple[QgsRasterLayer, QgsVectorLayer, QgsVectorLayer, QgsVectorLayer]:
    """Uses only what QGIS finds out by itself, as its browser does."""
    database = QgsDataSourceUri()
    database.setDatabase(os.environ.get("PGDATABASE", ""))
    provider = QgsProviderRegistry.instance().providerMetadata("postgres")
    listed = {table.tableName(): table
              for table in provider.createConnection(database.uri(), {}).tables(SCHEMA)}

    def source(name: str) -> str:
        if name not in listed:
            sys.exit(f"QGIS does not list {SCHEMA}.{name}")
        keys = listed[name].primaryKeyColumns()
        uri = QgsDataSourceUri(database)
        uri.setDataSource(SCHEMA, name, listed[name].geometryColumn(), "", keys[0] if keys else "")
        return uri.uri()

    layers = (QgsRasterLayer(source("heat"), "heat", "postgresraster"),
              *(QgsVectorLayer(source(name), name, "postgres")
                for name in ("region", "quadrat", "point")))
    for layer in layers:
        if not layer.isValid() or not layer.crs().isValid() or layer.extent().isEmpty():
            sys.exit(f"QGIS finds {SCHEMA}.{layer.name()} invalid: {layer.error().summary()}")
        print(f"{SCHEMA}.{layer.name()}: {layer.providerType()}, {layer.crs().authid()}")
    return layers


def fill(colour: str, outline: str, width: float) -> QgsFillSymbol:
    return QgsFillSymbol.createSimple(
        {"color": colour, "outline_color": outline, "outline_width": str(width)})


def round_up(value: float) -> float:
    power = 10 ** math.floor(math.log10(value)) if value > 0 else 1
    return next(digits * power for digits in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
                if digits * power >= value)


def style_heat(layer: QgsRasterLayer) -> Key:
    found = layer.dataProvider().bandStatistics(1, QgsRasterBandStats.Min | QgsRasterBandStats.Max)
    pixels = layer.dataProvider().block(1, layer.extent(), layer.width(), layer.height())
    if any(pixels.value(i) < 0 and not pixels.isNoData(i)
           for i in range(layer.width() * layer.height())):
        sys.exit("QGIS takes the heat map's NODATA for a value")
    step = round_up(found.maximumValue / (len(HEAT_COLOURS) - 1))
    stops = [(i * step, colour) for i, colour in enumerate(HEAT_COLOURS)]
    ramp = QgsColorRampShader(0, stops[-1][0], QgsGradientColorRamp())
    ramp.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(value, QColor(colour)) for value, colour in stops])
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    layer.setRenderer(QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader))
    return [(colour, f"{value:g}") for value, colour in stops]


def style_quadrats(layer: QgsVectorLayer) -> Key:
    layer.setRenderer(QgsGraduatedSymbolRenderer("residual", [
        QgsRendererRange(low, high, fill(colour, "#ffffff", 0.2), label)
        for low, high, colour, label in RESIDUAL_CLASSES]))
    return [(colour, label) for _, _, colour, label in RESIDUAL_CLASSES]


def lettering(size: float) -> QgsTextFormat:
    letters = QgsTextFormat()
    letters.setFont(QFont(FONT))
    letters.setSize(size)
    return letters


def add_label(layout: QgsPrintLayout, text: str, size: int, box: QRectF) -> None:
    label = QgsLayoutItemLabel(layout)
    label.setText(text)
    label.setFont(QFont(FONT, size))
    label.setHAlign(Qt.AlignHCenter)
    layout.addLayoutItem(label)
    label.attemptSetSceneRect(box)


def drawing_system(layer: QgsMapLayer) -> QgsCoordinateReferenceSystem:
    """Degrees drawn as they are would stretch the map from east to west."""
    if not layer.crs().isGeographic():
        return layer.crs()
    centre = layer.extent().center()
    return QgsCoordinateReferenceSystem.fromProj(
        f"+proj=laea +lat_0={centre.y()} +lon_0={centre.x()} +datum=WGS84")


def add_panel(layout: QgsPrintLayout, left: float, title: str, layers: list[QgsMapLayer],
              key: Key) -> QgsLayoutItemMap:
    add_label(layout, title, 11, QRectF(left, 3, PANEL, 7))
    panel = QgsLayoutItemMap(layout)
    layout.addLayoutItem(panel)
    panel.attemptSetSceneRect(QRectF(left, 10, PANEL, PANEL))
    panel.setLayers(layers)
    panel.setCrs(drawing_system(layers[0]))
    extent = QgsCoordinateTransform(layers[0].crs(), panel.crs(), layout.project()).transform(
        layers[0].extent())
    extent.scale(1.02)
    panel.zoomToExtent(extent)

    width = 17
    for i, (colour, text) in enumerate(key):
        x = left + PANEL / 2 + (i - len(key) / 2) * width
        swatch = QgsLayoutItemShape(layout)
        swatch.setShapeType(QgsLayoutItemShape.Rectangle)
        swatch.setSymbol(fill(colour, "#888888", 0.15))
        layout.addLayoutItem(swatch)
        swatch.attemptSetSceneRect(QRectF(x, PANEL + 11, width, 3))
        add_label(layout, text, 8, QRectF(x, PANEL + 15, width, 5))
    return panel


def add_scale_bar(layout: QgsPrintLayout, panel: QgsLayoutItemMap) -> None:
    bar = QgsLayoutItemScaleBar(layout)
    layout.addLayoutItem(bar)
    bar.setStyle("Line Ticks Up")
    bar.setLinkedMap(panel)
    bar.applyDefaultSize(QgsUnitTypes.DistanceKilometers)
    bar.setTextFormat(lettering(8))
    bar.setHeight(1)
    bar.setLabelBarSpace(1)
    bar.resizeToMinimumWidth()
    bar.setPos(MARGIN, PANEL)


def draw(path: str) -> None:
    heat, region, quadrat, point = open_layers()
    region.renderer().setSymbol(fill("transparent", "#444444", 0.3))
    point.renderer().setSymbol(
        QgsMarkerSymbol.createSimple({"color": "#222222", "size": "0.5", "outline_style": "no"}))

    project = QgsProject()
    project.addMapLayers([heat, region, quadrat, point])
    project.setEllipsoid("EPSG:7030")
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(2 * PANEL + 3 * MARGIN, PANEL + 22))
    first = add_panel(layout, MARGIN, "Points per km²", [region, heat], style_heat(heat))
    add_panel(layout, PANEL + 2 * MARGIN, "Points, and the quadrats' residuals",
              [region, point, quadrat], style_quadrats(quadrat))
    add_scale_bar(layout, first)

    image = QgsLayoutExporter(layout).renderPageToImage(0, dpi=DOTS_PER_INCH)
    if not image.save(path):
        sys.exit(f"cannot write {path}")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QgsApplication([], False)
    application.initQgis()
    draw(sys.argv[1])
    application.exitQgis()


if __name__ == "__main__":
    main()
