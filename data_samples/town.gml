<?xml version="1.0" encoding="UTF-8"?>
<core:CityModel xmlns="http://www.opengis.net/citygml/building/2.0" xmlns:core="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml">
<gml:boundedBy><gml:Envelope srsName="EPSG:32632" srsDimension="3"><gml:lowerCorner>680550.472 5151981.895 272.508</gml:lowerCorner><gml:upperCorner>680740.063 5152165.264 319.407</gml:upperCorner></gml:Envelope></gml:boundedBy>
<core:cityObjectMember><Building gml:id="courtyard"><function>flats</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680565.051 5152060.589 286.088 680609.684 5152071.717 286.088 680603.017 5152075.723 290.088 680569.057 5152067.256 290.088 680565.051 5152060.589 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680569.057 5152067.256 290.088 680603.017 5152075.723 290.088 680596.350 5152079.729 286.088 680573.063 5152073.923 286.088 680569.057 5152067.256 290.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.684 5152071.717 286.088 680600.491 5152108.588 286.088 680596.485 5152101.921 290.088 680603.017 5152075.723 290.088 680609.684 5152071.717 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680603.017 5152075.723 290.088 680596.485 5152101.921 290.088 680592.479 5152095.254 286.088 680596.350 5152079.729 286.088 680603.017 5152075.723 290.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.491 5152108.588 286.088 680555.857 5152097.460 286.088 680562.525 5152093.454 290.088 680596.485 5152101.921 290.088 680600.491 5152108.588 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680596.485 5152101.921 290.088 680562.525 5152093.454 290.088 680569.192 5152089.448 286.088 680592.479 5152095.254 286.088 680596.485 5152101.921 290.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680555.857 5152097.460 286.088 680565.051 5152060.589 286.088 680569.057 5152067.256 290.088 680562.525 5152093.454 290.088 680555.857 5152097.460 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680562.525 5152093.454 290.088 680569.057 5152067.256 290.088 680573.063 5152073.923 286.088 680569.192 5152089.448 286.088 680562.525 5152093.454 290.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.684 5152071.717 286.088 680565.051 5152060.589 286.088 680565.051 5152060.589 273.088 680609.684 5152071.717 273.088 680609.684 5152071.717 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680573.063 5152073.923 286.088 680596.350 5152079.729 286.088 680596.350 5152079.729 273.088 680573.063 5152073.923 273.088 680573.063 5152073.923 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.491 5152108.588 286.088 680609.684 5152071.717 286.088 680609.684 5152071.717 273.088 680600.491 5152108.588 273.088 680600.491 5152108.588 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680596.350 5152079.729 286.088 680592.479 5152095.254 286.088 680592.479 5152095.254 273.088 680596.350 5152079.729 273.088 680596.350 5152079.729 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680555.857 5152097.460 286.088 680600.491 5152108.588 286.088 680600.491 5152108.588 273.088 680555.857 5152097.460 273.088 680555.857 5152097.460 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680592.479 5152095.254 286.088 680569.192 5152089.448 286.088 680569.192 5152089.448 273.088 680592.479 5152095.254 273.088 680592.479 5152095.254 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680565.051 5152060.589 286.088 680555.857 5152097.460 286.088 680555.857 5152097.460 273.088 680565.051 5152060.589 273.088 680565.051 5152060.589 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680569.192 5152089.448 286.088 680573.063 5152073.923 286.088 680573.063 5152073.923 273.088 680569.192 5152089.448 273.088 680569.192 5152089.448 286.088</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680555.857 5152097.460 273.088 680600.491 5152108.588 273.088 680609.684 5152071.717 273.088 680565.051 5152060.589 273.088 680555.857 5152097.460 273.088</gml:posList></gml:LinearRing></gml:exterior><gml:interior><gml:LinearRing><gml:posList>680573.063 5152073.923 273.088 680596.350 5152079.729 273.088 680592.479 5152095.254 273.088 680569.192 5152089.448 273.088 680573.063 5152073.923 273.088</gml:posList></gml:LinearRing></gml:interior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680577.533 5152066.947 290.888 680578.212 5152067.117 290.888 680578.043 5152067.796 290.888 680577.364 5152067.626 290.888 680577.533 5152066.947 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680578.212 5152067.117 290.888 680577.533 5152066.947 290.888 680577.533 5152066.947 286.388 680578.212 5152067.117 286.388 680578.212 5152067.117 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680578.043 5152067.796 290.888 680578.212 5152067.117 290.888 680578.212 5152067.117 286.388 680578.043 5152067.796 286.388 680578.043 5152067.796 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680577.364 5152067.626 290.888 680578.043 5152067.796 290.888 680578.043 5152067.796 286.388 680577.364 5152067.626 286.388 680577.364 5152067.626 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680577.533 5152066.947 290.888 680577.364 5152067.626 290.888 680577.364 5152067.626 286.388 680577.533 5152066.947 286.388 680577.533 5152066.947 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680577.364 5152067.626 286.388 680578.043 5152067.796 286.388 680578.212 5152067.117 286.388 680577.533 5152066.947 286.388 680577.364 5152067.626 286.388</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680594.028 5152071.060 290.888 680594.707 5152071.229 290.888 680594.538 5152071.908 290.888 680593.859 5152071.739 290.888 680594.028 5152071.060 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680594.707 5152071.229 290.888 680594.028 5152071.060 290.888 680594.028 5152071.060 286.388 680594.707 5152071.229 286.388 680594.707 5152071.229 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680594.538 5152071.908 290.888 680594.707 5152071.229 290.888 680594.707 5152071.229 286.388 680594.538 5152071.908 286.388 680594.538 5152071.908 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680593.859 5152071.739 290.888 680594.538 5152071.908 290.888 680594.538 5152071.908 286.388 680593.859 5152071.739 286.388 680593.859 5152071.739 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680594.028 5152071.060 290.888 680593.859 5152071.739 290.888 680593.859 5152071.739 286.388 680594.028 5152071.060 286.388 680594.028 5152071.060 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680593.859 5152071.739 286.388 680594.538 5152071.908 286.388 680594.707 5152071.229 286.388 680594.028 5152071.060 286.388 680593.859 5152071.739 286.388</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.711 5152091.792 290.888 680601.390 5152091.962 290.888 680601.221 5152092.641 290.888 680600.542 5152092.472 290.888 680600.711 5152091.792 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680601.390 5152091.962 290.888 680600.711 5152091.792 290.888 680600.711 5152091.792 286.388 680601.390 5152091.962 286.388 680601.390 5152091.962 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680601.221 5152092.641 290.888 680601.390 5152091.962 290.888 680601.390 5152091.962 286.388 680601.221 5152092.641 286.388 680601.221 5152092.641 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.542 5152092.472 290.888 680601.221 5152092.641 290.888 680601.221 5152092.641 286.388 680600.542 5152092.472 286.388 680600.542 5152092.472 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.711 5152091.792 290.888 680600.542 5152092.472 290.888 680600.542 5152092.472 286.388 680600.711 5152091.792 286.388 680600.711 5152091.792 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.542 5152092.472 286.388 680601.221 5152092.641 286.388 680601.390 5152091.962 286.388 680600.711 5152091.792 286.388 680600.542 5152092.472 286.388</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680575.853 5152094.355 290.888 680576.532 5152094.524 290.888 680576.362 5152095.203 290.888 680575.683 5152095.034 290.888 680575.853 5152094.355 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.532 5152094.524 290.888 680575.853 5152094.355 290.888 680575.853 5152094.355 286.388 680576.532 5152094.524 286.388 680576.532 5152094.524 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.362 5152095.203 290.888 680576.532 5152094.524 290.888 680576.532 5152094.524 286.388 680576.362 5152095.203 286.388 680576.362 5152095.203 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680575.683 5152095.034 290.888 680576.362 5152095.203 290.888 680576.362 5152095.203 286.388 680575.683 5152095.034 286.388 680575.683 5152095.034 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680575.853 5152094.355 290.888 680575.683 5152095.034 290.888 680575.683 5152095.034 286.388 680575.853 5152094.355 286.388 680575.853 5152094.355 290.888</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680575.683 5152095.034 286.388 680576.362 5152095.203 286.388 680576.532 5152094.524 286.388 680575.853 5152094.355 286.388 680575.683 5152095.034 286.388</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>1</ThoroughfareNumber><ThoroughfareName>Church Square</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="church"><function>church</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.856 5152093.536 286.210 680657.846 5152101.761 286.210 680656.032 5152109.038 293.710 680623.042 5152100.813 293.710 680624.856 5152093.536 286.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.218 5152116.315 286.210 680621.228 5152108.090 286.210 680623.042 5152100.813 293.710 680656.032 5152109.038 293.710 680654.218 5152116.315 286.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680657.846 5152101.761 286.210 680624.856 5152093.536 286.210 680624.856 5152093.536 273.210 680657.846 5152101.761 273.210 680657.846 5152101.761 286.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.032 5152109.038 293.710 680657.846 5152101.761 286.210 680657.846 5152101.761 273.210 680656.032 5152109.038 273.210 680656.032 5152109.038 293.710</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.856 5152093.536 286.210 680623.042 5152100.813 293.710 680623.042 5152100.813 273.210 680624.856 5152093.536 273.210 680624.856 5152093.536 286.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680621.228 5152108.090 286.210 680654.218 5152116.315 286.210 680654.218 5152116.315 273.210 680621.228 5152108.090 273.210 680621.228 5152108.090 286.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680623.042 5152100.813 293.710 680621.228 5152108.090 286.210 680621.228 5152108.090 273.210 680623.042 5152100.813 273.210 680623.042 5152100.813 293.710</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.218 5152116.315 286.210 680656.032 5152109.038 293.710 680656.032 5152109.038 273.210 680654.218 5152116.315 273.210 680654.218 5152116.315 286.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680621.228 5152108.090 273.210 680654.218 5152116.315 273.210 680657.846 5152101.761 273.210 680624.856 5152093.536 273.210 680621.228 5152108.090 273.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680657.242 5152104.187 283.210 680665.974 5152106.364 283.210 680661.854 5152110.490 288.210 680658.943 5152109.764 288.210 680657.242 5152104.187 283.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680663.555 5152116.067 283.210 680654.822 5152113.890 283.210 680658.943 5152109.764 288.210 680661.854 5152110.490 288.210 680663.555 5152116.067 283.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680665.974 5152106.364 283.210 680663.555 5152116.067 283.210 680661.854 5152110.490 288.210 680665.974 5152106.364 283.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.822 5152113.890 283.210 680657.242 5152104.187 283.210 680658.943 5152109.764 288.210 680654.822 5152113.890 283.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680665.974 5152106.364 283.210 680657.242 5152104.187 283.210 680657.242 5152104.187 273.210 680665.974 5152106.364 273.210 680665.974 5152106.364 283.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.822 5152113.890 283.210 680663.555 5152116.067 283.210 680663.555 5152116.067 273.210 680654.822 5152113.890 273.210 680654.822 5152113.890 283.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680663.555 5152116.067 283.210 680665.974 5152106.364 283.210 680665.974 5152106.364 273.210 680663.555 5152116.067 273.210 680663.555 5152116.067 283.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680657.242 5152104.187 283.210 680654.822 5152113.890 283.210 680654.822 5152113.890 273.210 680657.242 5152104.187 273.210 680657.242 5152104.187 283.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.822 5152113.890 273.210 680663.555 5152116.067 273.210 680665.974 5152106.364 273.210 680657.242 5152104.187 273.210 680654.822 5152113.890 273.210</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>3</ThoroughfareNumber><ThoroughfareName>Church Square</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="tower"><function>church</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680631.033 5152081.162 307.096 680638.796 5152083.098 307.096 680633.947 5152086.011 319.407 680631.033 5152081.162 307.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680636.860 5152090.860 307.096 680629.098 5152088.925 307.096 680633.947 5152086.011 319.407 680636.860 5152090.860 307.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680638.796 5152083.098 307.096 680636.860 5152090.860 307.096 680633.947 5152086.011 319.407 680638.796 5152083.098 307.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680629.098 5152088.925 307.096 680631.033 5152081.162 307.096 680633.947 5152086.011 319.407 680629.098 5152088.925 307.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680638.796 5152083.098 307.096 680631.033 5152081.162 307.096 680631.033 5152081.162 273.096 680638.796 5152083.098 273.096 680638.796 5152083.098 307.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680629.098 5152088.925 307.096 680636.860 5152090.860 307.096 680636.860 5152090.860 273.096 680629.098 5152088.925 273.096 680629.098 5152088.925 307.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680636.860 5152090.860 307.096 680638.796 5152083.098 307.096 680638.796 5152083.098 273.096 680636.860 5152090.860 273.096 680636.860 5152090.860 307.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680631.033 5152081.162 307.096 680629.098 5152088.925 307.096 680629.098 5152088.925 273.096 680631.033 5152081.162 273.096 680631.033 5152081.162 307.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680629.098 5152088.925 273.096 680636.860 5152090.860 273.096 680638.796 5152083.098 273.096 680631.033 5152081.162 273.096 680629.098 5152088.925 273.096</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>2</ThoroughfareNumber><ThoroughfareName>Church Square</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="school"><function>school</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680692.123 5152034.557 280.892 680730.935 5152044.234 280.892 680724.645 5152069.461 280.892 680685.833 5152059.785 280.892 680692.123 5152034.557 280.892</gml:posList></gml:LinearRing></gml:exterior><gml:interior><gml:LinearRing><gml:posList>680701.594 5152054.439 280.892 680713.238 5152057.342 280.892 680715.173 5152049.579 280.892 680703.530 5152046.676 280.892 680701.594 5152054.439 280.892</gml:posList></gml:LinearRing></gml:interior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680730.935 5152044.234 280.892 680692.123 5152034.557 280.892 680692.123 5152034.557 272.892 680730.935 5152044.234 272.892 680730.935 5152044.234 280.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680724.645 5152069.461 280.892 680730.935 5152044.234 280.892 680730.935 5152044.234 272.892 680724.645 5152069.461 272.892 680724.645 5152069.461 280.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680685.833 5152059.785 280.892 680724.645 5152069.461 280.892 680724.645 5152069.461 272.892 680685.833 5152059.785 272.892 680685.833 5152059.785 280.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680692.123 5152034.557 280.892 680685.833 5152059.785 280.892 680685.833 5152059.785 272.892 680692.123 5152034.557 272.892 680692.123 5152034.557 280.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680713.238 5152057.342 280.892 680701.594 5152054.439 280.892 680701.594 5152054.439 272.892 680713.238 5152057.342 272.892 680713.238 5152057.342 280.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680715.173 5152049.579 280.892 680713.238 5152057.342 280.892 680713.238 5152057.342 272.892 680715.173 5152049.579 272.892 680715.173 5152049.579 280.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680703.530 5152046.676 280.892 680715.173 5152049.579 280.892 680715.173 5152049.579 272.892 680703.530 5152046.676 272.892 680703.530 5152046.676 280.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680701.594 5152054.439 280.892 680703.530 5152046.676 280.892 680703.530 5152046.676 272.892 680701.594 5152054.439 272.892 680701.594 5152054.439 280.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680685.833 5152059.785 272.892 680724.645 5152069.461 272.892 680730.935 5152044.234 272.892 680692.123 5152034.557 272.892 680685.833 5152059.785 272.892</gml:posList></gml:LinearRing></gml:exterior><gml:interior><gml:LinearRing><gml:posList>680703.530 5152046.676 272.892 680715.173 5152049.579 272.892 680713.238 5152057.342 272.892 680701.594 5152054.439 272.892 680703.530 5152046.676 272.892</gml:posList></gml:LinearRing></gml:interior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680720.507 5152046.787 283.892 680725.359 5152047.997 283.892 680724.391 5152051.878 283.892 680719.539 5152050.668 283.892 680720.507 5152046.787 283.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680725.359 5152047.997 283.892 680720.507 5152046.787 283.892 680720.507 5152046.787 279.892 680725.359 5152047.997 279.892 680725.359 5152047.997 283.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680724.391 5152051.878 283.892 680725.359 5152047.997 283.892 680725.359 5152047.997 279.892 680724.391 5152051.878 279.892 680724.391 5152051.878 283.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680719.539 5152050.668 283.892 680724.391 5152051.878 283.892 680724.391 5152051.878 279.892 680719.539 5152050.668 279.892 680719.539 5152050.668 283.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680720.507 5152046.787 283.892 680719.539 5152050.668 283.892 680719.539 5152050.668 279.892 680720.507 5152046.787 279.892 680720.507 5152046.787 283.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680719.539 5152050.668 279.892 680724.391 5152051.878 279.892 680725.359 5152047.997 279.892 680720.507 5152046.787 279.892 680719.539 5152050.668 279.892</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>6</ThoroughfareNumber><ThoroughfareName>Mill Road</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="market"><function>shop</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680677.860 5152108.297 279.326 680712.790 5152117.006 279.326 680706.984 5152140.293 279.326 680672.054 5152131.584 279.326 680677.860 5152108.297 279.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680712.790 5152117.006 279.326 680677.860 5152108.297 279.326 680677.860 5152108.297 273.326 680712.790 5152117.006 273.326 680712.790 5152117.006 279.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680706.984 5152140.293 279.326 680712.790 5152117.006 279.326 680712.790 5152117.006 273.326 680706.984 5152140.293 273.326 680706.984 5152140.293 279.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680672.054 5152131.584 279.326 680706.984 5152140.293 279.326 680706.984 5152140.293 273.326 680672.054 5152131.584 273.326 680672.054 5152131.584 279.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680677.860 5152108.297 279.326 680672.054 5152131.584 279.326 680672.054 5152131.584 273.326 680677.860 5152108.297 273.326 680677.860 5152108.297 279.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680672.054 5152131.584 273.326 680706.984 5152140.293 273.326 680712.790 5152117.006 273.326 680677.860 5152108.297 273.326 680672.054 5152131.584 273.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680683.808 5152117.509 281.326 680687.689 5152118.477 281.326 680686.963 5152121.388 281.326 680683.082 5152120.420 281.326 680683.808 5152117.509 281.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680687.689 5152118.477 281.326 680683.808 5152117.509 281.326 680683.808 5152117.509 278.326 680687.689 5152118.477 278.326 680687.689 5152118.477 281.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680686.963 5152121.388 281.326 680687.689 5152118.477 281.326 680687.689 5152118.477 278.326 680686.963 5152121.388 278.326 680686.963 5152121.388 281.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680683.082 5152120.420 281.326 680686.963 5152121.388 281.326 680686.963 5152121.388 278.326 680683.082 5152120.420 278.326 680683.082 5152120.420 281.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680683.808 5152117.509 281.326 680683.082 5152120.420 281.326 680683.082 5152120.420 278.326 680683.808 5152117.509 278.326 680683.808 5152117.509 281.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680683.082 5152120.420 278.326 680686.963 5152121.388 278.326 680687.689 5152118.477 278.326 680683.808 5152117.509 278.326 680683.082 5152120.420 278.326</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>5</ThoroughfareNumber><ThoroughfareName>Church Square</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="offices"><function>offices</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680682.940 5152087.920 295.163 680702.346 5152092.759 295.163 680698.959 5152106.343 295.163 680679.553 5152101.505 295.163 680682.940 5152087.920 295.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680702.346 5152092.759 295.163 680682.940 5152087.920 295.163 680682.940 5152087.920 273.163 680702.346 5152092.759 273.163 680702.346 5152092.759 295.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680698.959 5152106.343 295.163 680702.346 5152092.759 295.163 680702.346 5152092.759 273.163 680698.959 5152106.343 273.163 680698.959 5152106.343 295.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680679.553 5152101.505 295.163 680698.959 5152106.343 295.163 680698.959 5152106.343 273.163 680679.553 5152101.505 273.163 680679.553 5152101.505 295.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680682.940 5152087.920 295.163 680679.553 5152101.505 295.163 680679.553 5152101.505 273.163 680682.940 5152087.920 273.163 680682.940 5152087.920 295.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680679.553 5152101.505 273.163 680698.959 5152106.343 273.163 680702.346 5152092.759 273.163 680682.940 5152087.920 273.163 680679.553 5152101.505 273.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>4</ThoroughfareNumber><ThoroughfareName>Church Square</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-01"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680570.975 5152032.693 284.816 680581.163 5152035.233 284.816 680579.833 5152040.570 288.812 680569.644 5152038.030 288.812 680570.975 5152032.693 284.816</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680578.502 5152045.907 284.816 680568.314 5152043.366 284.816 680569.644 5152038.030 288.812 680579.833 5152040.570 288.812 680578.502 5152045.907 284.816</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680581.163 5152035.233 284.816 680570.975 5152032.693 284.816 680570.975 5152032.693 272.816 680581.163 5152035.233 272.816 680581.163 5152035.233 284.816</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680579.833 5152040.570 288.812 680581.163 5152035.233 284.816 680581.163 5152035.233 272.816 680579.833 5152040.570 272.816 680579.833 5152040.570 288.812</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680570.975 5152032.693 284.816 680569.644 5152038.030 288.812 680569.644 5152038.030 272.816 680570.975 5152032.693 272.816 680570.975 5152032.693 284.816</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680568.314 5152043.366 284.816 680578.502 5152045.907 284.816 680578.502 5152045.907 272.816 680568.314 5152043.366 272.816 680568.314 5152043.366 284.816</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680569.644 5152038.030 288.812 680568.314 5152043.366 284.816 680568.314 5152043.366 272.816 680569.644 5152038.030 272.816 680569.644 5152038.030 288.812</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680578.502 5152045.907 284.816 680579.833 5152040.570 288.812 680579.833 5152040.570 272.816 680578.502 5152045.907 272.816 680578.502 5152045.907 284.816</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680568.314 5152043.366 272.816 680578.502 5152045.907 272.816 680581.163 5152035.233 272.816 680570.975 5152032.693 272.816 680568.314 5152043.366 272.816</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.257 5152037.463 289.616 680576.936 5152037.632 289.616 680576.767 5152038.311 289.616 680576.087 5152038.142 289.616 680576.257 5152037.463 289.616</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.936 5152037.632 289.616 680576.257 5152037.463 289.616 680576.257 5152037.463 285.116 680576.936 5152037.632 285.116 680576.936 5152037.632 289.616</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.767 5152038.311 289.616 680576.936 5152037.632 289.616 680576.936 5152037.632 285.116 680576.767 5152038.311 285.116 680576.767 5152038.311 289.616</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.087 5152038.142 289.616 680576.767 5152038.311 289.616 680576.767 5152038.311 285.116 680576.087 5152038.142 285.116 680576.087 5152038.142 289.616</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.257 5152037.463 289.616 680576.087 5152038.142 289.616 680576.087 5152038.142 285.116 680576.257 5152037.463 285.116 680576.257 5152037.463 289.616</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.087 5152038.142 285.116 680576.767 5152038.311 285.116 680576.936 5152037.632 285.116 680576.257 5152037.463 285.116 680576.087 5152038.142 285.116</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>1</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-02"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680581.163 5152035.233 284.830 680589.800 5152037.387 284.830 680588.469 5152042.723 288.826 680579.833 5152040.570 288.826 680581.163 5152035.233 284.830</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680587.139 5152048.060 284.830 680578.502 5152045.907 284.830 680579.833 5152040.570 288.826 680588.469 5152042.723 288.826 680587.139 5152048.060 284.830</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680589.800 5152037.387 284.830 680581.163 5152035.233 284.830 680581.163 5152035.233 272.830 680589.800 5152037.387 272.830 680589.800 5152037.387 284.830</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680588.469 5152042.723 288.826 680589.800 5152037.387 284.830 680589.800 5152037.387 272.830 680588.469 5152042.723 272.830 680588.469 5152042.723 288.826</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680581.163 5152035.233 284.830 680579.833 5152040.570 288.826 680579.833 5152040.570 272.830 680581.163 5152035.233 272.830 680581.163 5152035.233 284.830</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680578.502 5152045.907 284.830 680587.139 5152048.060 284.830 680587.139 5152048.060 272.830 680578.502 5152045.907 272.830 680578.502 5152045.907 284.830</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680579.833 5152040.570 288.826 680578.502 5152045.907 284.830 680578.502 5152045.907 272.830 680579.833 5152040.570 272.830 680579.833 5152040.570 288.826</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680587.139 5152048.060 284.830 680588.469 5152042.723 288.826 680588.469 5152042.723 272.830 680587.139 5152048.060 272.830 680587.139 5152048.060 284.830</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680578.502 5152045.907 272.830 680587.139 5152048.060 272.830 680589.800 5152037.387 272.830 680581.163 5152035.233 272.830 680578.502 5152045.907 272.830</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.362 5152039.234 289.630 680584.041 5152039.404 289.630 680583.872 5152040.083 289.630 680583.193 5152039.913 289.630 680583.362 5152039.234 289.630</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680584.041 5152039.404 289.630 680583.362 5152039.234 289.630 680583.362 5152039.234 285.130 680584.041 5152039.404 285.130 680584.041 5152039.404 289.630</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.872 5152040.083 289.630 680584.041 5152039.404 289.630 680584.041 5152039.404 285.130 680583.872 5152040.083 285.130 680583.872 5152040.083 289.630</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.193 5152039.913 289.630 680583.872 5152040.083 289.630 680583.872 5152040.083 285.130 680583.193 5152039.913 285.130 680583.193 5152039.913 289.630</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.362 5152039.234 289.630 680583.193 5152039.913 289.630 680583.193 5152039.913 285.130 680583.362 5152039.234 285.130 680583.362 5152039.234 289.630</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.193 5152039.913 285.130 680583.872 5152040.083 285.130 680584.041 5152039.404 285.130 680583.362 5152039.234 285.130 680583.193 5152039.913 285.130</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>2</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-03"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680589.800 5152037.387 284.845 680600.953 5152040.167 284.845 680599.622 5152045.504 288.841 680588.469 5152042.723 288.841 680589.800 5152037.387 284.845</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680598.292 5152050.841 284.845 680587.139 5152048.060 284.845 680588.469 5152042.723 288.841 680599.622 5152045.504 288.841 680598.292 5152050.841 284.845</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.953 5152040.167 284.845 680589.800 5152037.387 284.845 680589.800 5152037.387 272.845 680600.953 5152040.167 272.845 680600.953 5152040.167 284.845</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680599.622 5152045.504 288.841 680600.953 5152040.167 284.845 680600.953 5152040.167 272.845 680599.622 5152045.504 272.845 680599.622 5152045.504 288.841</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680589.800 5152037.387 284.845 680588.469 5152042.723 288.841 680588.469 5152042.723 272.845 680589.800 5152037.387 272.845 680589.800 5152037.387 284.845</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680587.139 5152048.060 284.845 680598.292 5152050.841 284.845 680598.292 5152050.841 272.845 680587.139 5152048.060 272.845 680587.139 5152048.060 284.845</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680588.469 5152042.723 288.841 680587.139 5152048.060 284.845 680587.139 5152048.060 272.845 680588.469 5152042.723 272.845 680588.469 5152042.723 288.841</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680598.292 5152050.841 284.845 680599.622 5152045.504 288.841 680599.622 5152045.504 272.845 680598.292 5152050.841 272.845 680598.292 5152050.841 284.845</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680587.139 5152048.060 272.845 680598.292 5152050.841 272.845 680600.953 5152040.167 272.845 680589.800 5152037.387 272.845 680587.139 5152048.060 272.845</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680595.785 5152042.331 289.645 680596.464 5152042.501 289.645 680596.295 5152043.180 289.645 680595.615 5152043.011 289.645 680595.785 5152042.331 289.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680596.464 5152042.501 289.645 680595.785 5152042.331 289.645 680595.785 5152042.331 285.145 680596.464 5152042.501 285.145 680596.464 5152042.501 289.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680596.295 5152043.180 289.645 680596.464 5152042.501 289.645 680596.464 5152042.501 285.145 680596.295 5152043.180 285.145 680596.295 5152043.180 289.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680595.615 5152043.011 289.645 680596.295 5152043.180 289.645 680596.295 5152043.180 285.145 680595.615 5152043.011 285.145 680595.615 5152043.011 289.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680595.785 5152042.331 289.645 680595.615 5152043.011 289.645 680595.615 5152043.011 285.145 680595.785 5152042.331 285.145 680595.785 5152042.331 289.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680595.615 5152043.011 285.145 680596.295 5152043.180 285.145 680596.464 5152042.501 285.145 680595.785 5152042.331 285.145 680595.615 5152043.011 285.145</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>3</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-04"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.953 5152040.167 279.861 680611.809 5152042.874 279.861 680610.478 5152048.211 283.857 680599.622 5152045.504 283.857 680600.953 5152040.167 279.861</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.147 5152053.547 279.861 680598.292 5152050.841 279.861 680599.622 5152045.504 283.857 680610.478 5152048.211 283.857 680609.147 5152053.547 279.861</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680611.809 5152042.874 279.861 680600.953 5152040.167 279.861 680600.953 5152040.167 272.861 680611.809 5152042.874 272.861 680611.809 5152042.874 279.861</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680610.478 5152048.211 283.857 680611.809 5152042.874 279.861 680611.809 5152042.874 272.861 680610.478 5152048.211 272.861 680610.478 5152048.211 283.857</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680600.953 5152040.167 279.861 680599.622 5152045.504 283.857 680599.622 5152045.504 272.861 680600.953 5152040.167 272.861 680600.953 5152040.167 279.861</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680598.292 5152050.841 279.861 680609.147 5152053.547 279.861 680609.147 5152053.547 272.861 680598.292 5152050.841 272.861 680598.292 5152050.841 279.861</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680599.622 5152045.504 283.857 680598.292 5152050.841 279.861 680598.292 5152050.841 272.861 680599.622 5152045.504 272.861 680599.622 5152045.504 283.857</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.147 5152053.547 279.861 680610.478 5152048.211 283.857 680610.478 5152048.211 272.861 680609.147 5152053.547 272.861 680609.147 5152053.547 279.861</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680598.292 5152050.841 272.861 680609.147 5152053.547 272.861 680611.809 5152042.874 272.861 680600.953 5152040.167 272.861 680598.292 5152050.841 272.861</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680605.075 5152044.648 284.661 680605.754 5152044.817 284.661 680605.585 5152045.496 284.661 680604.906 5152045.327 284.661 680605.075 5152044.648 284.661</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680605.754 5152044.817 284.661 680605.075 5152044.648 284.661 680605.075 5152044.648 280.161 680605.754 5152044.817 280.161 680605.754 5152044.817 284.661</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680605.585 5152045.496 284.661 680605.754 5152044.817 284.661 680605.754 5152044.817 280.161 680605.585 5152045.496 280.161 680605.585 5152045.496 284.661</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680604.906 5152045.327 284.661 680605.585 5152045.496 284.661 680605.585 5152045.496 280.161 680604.906 5152045.327 280.161 680604.906 5152045.327 284.661</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680605.075 5152044.648 284.661 680604.906 5152045.327 284.661 680604.906 5152045.327 280.161 680605.075 5152044.648 280.161 680605.075 5152044.648 284.661</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680604.906 5152045.327 280.161 680605.585 5152045.496 280.161 680605.754 5152044.817 280.161 680605.075 5152044.648 280.161 680604.906 5152045.327 280.161</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>4</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-05"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680611.809 5152042.874 282.376 680620.747 5152045.103 282.376 680619.417 5152050.439 286.372 680610.478 5152048.211 286.372 680611.809 5152042.874 282.376</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680618.086 5152055.776 282.376 680609.147 5152053.547 282.376 680610.478 5152048.211 286.372 680619.417 5152050.439 286.372 680618.086 5152055.776 282.376</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680620.747 5152045.103 282.376 680611.809 5152042.874 282.376 680611.809 5152042.874 272.876 680620.747 5152045.103 272.876 680620.747 5152045.103 282.376</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680619.417 5152050.439 286.372 680620.747 5152045.103 282.376 680620.747 5152045.103 272.876 680619.417 5152050.439 272.876 680619.417 5152050.439 286.372</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680611.809 5152042.874 282.376 680610.478 5152048.211 286.372 680610.478 5152048.211 272.876 680611.809 5152042.874 272.876 680611.809 5152042.874 282.376</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.147 5152053.547 282.376 680618.086 5152055.776 282.376 680618.086 5152055.776 272.876 680609.147 5152053.547 272.876 680609.147 5152053.547 282.376</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680610.478 5152048.211 286.372 680609.147 5152053.547 282.376 680609.147 5152053.547 272.876 680610.478 5152048.211 272.876 680610.478 5152048.211 286.372</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680618.086 5152055.776 282.376 680619.417 5152050.439 286.372 680619.417 5152050.439 272.876 680618.086 5152055.776 272.876 680618.086 5152055.776 282.376</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.147 5152053.547 272.876 680618.086 5152055.776 272.876 680620.747 5152045.103 272.876 680611.809 5152042.874 272.876 680609.147 5152053.547 272.876</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680613.939 5152046.858 287.176 680614.618 5152047.027 287.176 680614.448 5152047.706 287.176 680613.769 5152047.537 287.176 680613.939 5152046.858 287.176</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680614.618 5152047.027 287.176 680613.939 5152046.858 287.176 680613.939 5152046.858 282.676 680614.618 5152047.027 282.676 680614.618 5152047.027 287.176</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680614.448 5152047.706 287.176 680614.618 5152047.027 287.176 680614.618 5152047.027 282.676 680614.448 5152047.706 282.676 680614.448 5152047.706 287.176</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680613.769 5152047.537 287.176 680614.448 5152047.706 287.176 680614.448 5152047.706 282.676 680613.769 5152047.537 282.676 680613.769 5152047.537 287.176</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680613.939 5152046.858 287.176 680613.769 5152047.537 287.176 680613.769 5152047.537 282.676 680613.939 5152046.858 282.676 680613.939 5152046.858 287.176</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680613.769 5152047.537 282.676 680614.448 5152047.706 282.676 680614.618 5152047.027 282.676 680613.939 5152046.858 282.676 680613.769 5152047.537 282.676</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>5</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-06"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680620.747 5152045.103 279.890 680630.237 5152047.469 279.890 680628.906 5152052.805 283.886 680619.417 5152050.439 283.886 680620.747 5152045.103 279.890</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680627.576 5152058.142 279.890 680618.086 5152055.776 279.890 680619.417 5152050.439 283.886 680628.906 5152052.805 283.886 680627.576 5152058.142 279.890</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680630.237 5152047.469 279.890 680620.747 5152045.103 279.890 680620.747 5152045.103 272.890 680630.237 5152047.469 272.890 680630.237 5152047.469 279.890</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680628.906 5152052.805 283.886 680630.237 5152047.469 279.890 680630.237 5152047.469 272.890 680628.906 5152052.805 272.890 680628.906 5152052.805 283.886</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680620.747 5152045.103 279.890 680619.417 5152050.439 283.886 680619.417 5152050.439 272.890 680620.747 5152045.103 272.890 680620.747 5152045.103 279.890</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680618.086 5152055.776 279.890 680627.576 5152058.142 279.890 680627.576 5152058.142 272.890 680618.086 5152055.776 272.890 680618.086 5152055.776 279.890</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680619.417 5152050.439 283.886 680618.086 5152055.776 279.890 680618.086 5152055.776 272.890 680619.417 5152050.439 272.890 680619.417 5152050.439 283.886</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680627.576 5152058.142 279.890 680628.906 5152052.805 283.886 680628.906 5152052.805 272.890 680627.576 5152058.142 272.890 680627.576 5152058.142 279.890</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680618.086 5152055.776 272.890 680627.576 5152058.142 272.890 680630.237 5152047.469 272.890 680620.747 5152045.103 272.890 680618.086 5152055.776 272.890</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.364 5152049.457 284.690 680625.043 5152049.626 284.690 680624.874 5152050.306 284.690 680624.195 5152050.136 284.690 680624.364 5152049.457 284.690</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680625.043 5152049.626 284.690 680624.364 5152049.457 284.690 680624.364 5152049.457 280.190 680625.043 5152049.626 280.190 680625.043 5152049.626 284.690</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.874 5152050.306 284.690 680625.043 5152049.626 284.690 680625.043 5152049.626 280.190 680624.874 5152050.306 280.190 680624.874 5152050.306 284.690</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.195 5152050.136 284.690 680624.874 5152050.306 284.690 680624.874 5152050.306 280.190 680624.195 5152050.136 280.190 680624.195 5152050.136 284.690</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.364 5152049.457 284.690 680624.195 5152050.136 284.690 680624.195 5152050.136 280.190 680624.364 5152049.457 280.190 680624.364 5152049.457 284.690</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.195 5152050.136 280.190 680624.874 5152050.306 280.190 680625.043 5152049.626 280.190 680624.364 5152049.457 280.190 680624.195 5152050.136 280.190</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>6</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-07"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680630.237 5152047.469 282.404 680640.148 5152049.940 282.404 680638.817 5152055.276 286.400 680628.906 5152052.805 286.400 680630.237 5152047.469 282.404</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680637.486 5152060.613 282.404 680627.576 5152058.142 282.404 680628.906 5152052.805 286.400 680638.817 5152055.276 286.400 680637.486 5152060.613 282.404</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680640.148 5152049.940 282.404 680630.237 5152047.469 282.404 680630.237 5152047.469 272.904 680640.148 5152049.940 272.904 680640.148 5152049.940 282.404</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680638.817 5152055.276 286.400 680640.148 5152049.940 282.404 680640.148 5152049.940 272.904 680638.817 5152055.276 272.904 680638.817 5152055.276 286.400</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680630.237 5152047.469 282.404 680628.906 5152052.805 286.400 680628.906 5152052.805 272.904 680630.237 5152047.469 272.904 680630.237 5152047.469 282.404</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680627.576 5152058.142 282.404 680637.486 5152060.613 282.404 680637.486 5152060.613 272.904 680627.576 5152058.142 272.904 680627.576 5152058.142 282.404</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680628.906 5152052.805 286.400 680627.576 5152058.142 282.404 680627.576 5152058.142 272.904 680628.906 5152052.805 272.904 680628.906 5152052.805 286.400</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680637.486 5152060.613 282.404 680638.817 5152055.276 286.400 680638.817 5152055.276 272.904 680637.486 5152060.613 272.904 680637.486 5152060.613 282.404</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680627.576 5152058.142 272.904 680637.486 5152060.613 272.904 680640.148 5152049.940 272.904 680630.237 5152047.469 272.904 680627.576 5152058.142 272.904</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680635.462 5152052.224 287.204 680636.141 5152052.393 287.204 680635.972 5152053.073 287.204 680635.293 5152052.903 287.204 680635.462 5152052.224 287.204</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680636.141 5152052.393 287.204 680635.462 5152052.224 287.204 680635.462 5152052.224 282.704 680636.141 5152052.393 282.704 680636.141 5152052.393 287.204</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680635.972 5152053.073 287.204 680636.141 5152052.393 287.204 680636.141 5152052.393 282.704 680635.972 5152053.073 282.704 680635.972 5152053.073 287.204</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680635.293 5152052.903 287.204 680635.972 5152053.073 287.204 680635.972 5152053.073 282.704 680635.293 5152052.903 282.704 680635.293 5152052.903 287.204</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680635.462 5152052.224 287.204 680635.293 5152052.903 287.204 680635.293 5152052.903 282.704 680635.462 5152052.224 282.704 680635.462 5152052.224 287.204</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680635.293 5152052.903 282.704 680635.972 5152053.073 282.704 680636.141 5152052.393 282.704 680635.462 5152052.224 282.704 680635.293 5152052.903 282.704</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>7</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-08"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680640.148 5152049.940 284.919 680650.325 5152052.477 284.919 680648.994 5152057.814 288.915 680638.817 5152055.276 288.915 680640.148 5152049.940 284.919</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680647.664 5152063.151 284.919 680637.486 5152060.613 284.919 680638.817 5152055.276 288.915 680648.994 5152057.814 288.915 680647.664 5152063.151 284.919</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680650.325 5152052.477 284.919 680640.148 5152049.940 284.919 680640.148 5152049.940 272.919 680650.325 5152052.477 272.919 680650.325 5152052.477 284.919</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680648.994 5152057.814 288.915 680650.325 5152052.477 284.919 680650.325 5152052.477 272.919 680648.994 5152057.814 272.919 680648.994 5152057.814 288.915</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680640.148 5152049.940 284.919 680638.817 5152055.276 288.915 680638.817 5152055.276 272.919 680640.148 5152049.940 272.919 680640.148 5152049.940 284.919</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680637.486 5152060.613 284.919 680647.664 5152063.151 284.919 680647.664 5152063.151 272.919 680637.486 5152060.613 272.919 680637.486 5152060.613 284.919</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680638.817 5152055.276 288.915 680637.486 5152060.613 284.919 680637.486 5152060.613 272.919 680638.817 5152055.276 272.919 680638.817 5152055.276 288.915</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680647.664 5152063.151 284.919 680648.994 5152057.814 288.915 680648.994 5152057.814 272.919 680647.664 5152063.151 272.919 680647.664 5152063.151 284.919</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680637.486 5152060.613 272.919 680647.664 5152063.151 272.919 680650.325 5152052.477 272.919 680640.148 5152049.940 272.919 680637.486 5152060.613 272.919</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680646.458 5152054.966 289.719 680647.137 5152055.135 289.719 680646.968 5152055.814 289.719 680646.289 5152055.645 289.719 680646.458 5152054.966 289.719</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680647.137 5152055.135 289.719 680646.458 5152054.966 289.719 680646.458 5152054.966 285.219 680647.137 5152055.135 285.219 680647.137 5152055.135 289.719</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680646.968 5152055.814 289.719 680647.137 5152055.135 289.719 680647.137 5152055.135 285.219 680646.968 5152055.814 285.219 680646.968 5152055.814 289.719</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680646.289 5152055.645 289.719 680646.968 5152055.814 289.719 680646.968 5152055.814 285.219 680646.289 5152055.645 285.219 680646.289 5152055.645 289.719</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680646.458 5152054.966 289.719 680646.289 5152055.645 289.719 680646.289 5152055.645 285.219 680646.458 5152054.966 285.219 680646.458 5152054.966 289.719</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680646.289 5152055.645 285.219 680646.968 5152055.814 285.219 680647.137 5152055.135 285.219 680646.458 5152054.966 285.219 680646.289 5152055.645 285.219</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>8</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-09"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680650.325 5152052.477 284.933 680658.923 5152054.621 284.933 680657.592 5152059.958 288.929 680648.994 5152057.814 288.929 680650.325 5152052.477 284.933</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.262 5152065.294 284.933 680647.664 5152063.151 284.933 680648.994 5152057.814 288.929 680657.592 5152059.958 288.929 680656.262 5152065.294 284.933</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680658.923 5152054.621 284.933 680650.325 5152052.477 284.933 680650.325 5152052.477 272.933 680658.923 5152054.621 272.933 680658.923 5152054.621 284.933</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680657.592 5152059.958 288.929 680658.923 5152054.621 284.933 680658.923 5152054.621 272.933 680657.592 5152059.958 272.933 680657.592 5152059.958 288.929</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680650.325 5152052.477 284.933 680648.994 5152057.814 288.929 680648.994 5152057.814 272.933 680650.325 5152052.477 272.933 680650.325 5152052.477 284.933</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680647.664 5152063.151 284.933 680656.262 5152065.294 284.933 680656.262 5152065.294 272.933 680647.664 5152063.151 272.933 680647.664 5152063.151 284.933</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680648.994 5152057.814 288.929 680647.664 5152063.151 284.933 680647.664 5152063.151 272.933 680648.994 5152057.814 272.933 680648.994 5152057.814 288.929</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.262 5152065.294 284.933 680657.592 5152059.958 288.929 680657.592 5152059.958 272.933 680656.262 5152065.294 272.933 680656.262 5152065.294 284.933</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680647.664 5152063.151 272.933 680656.262 5152065.294 272.933 680658.923 5152054.621 272.933 680650.325 5152052.477 272.933 680647.664 5152063.151 272.933</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.020 5152056.851 289.733 680654.699 5152057.020 289.733 680654.529 5152057.700 289.733 680653.850 5152057.530 289.733 680654.020 5152056.851 289.733</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.699 5152057.020 289.733 680654.020 5152056.851 289.733 680654.020 5152056.851 285.233 680654.699 5152057.020 285.233 680654.699 5152057.020 289.733</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.529 5152057.700 289.733 680654.699 5152057.020 289.733 680654.699 5152057.020 285.233 680654.529 5152057.700 285.233 680654.529 5152057.700 289.733</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680653.850 5152057.530 289.733 680654.529 5152057.700 289.733 680654.529 5152057.700 285.233 680653.850 5152057.530 285.233 680653.850 5152057.530 289.733</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.020 5152056.851 289.733 680653.850 5152057.530 289.733 680653.850 5152057.530 285.233 680654.020 5152056.851 285.233 680654.020 5152056.851 289.733</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680653.850 5152057.530 285.233 680654.529 5152057.700 285.233 680654.699 5152057.020 285.233 680654.020 5152056.851 285.233 680653.850 5152057.530 285.233</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>9</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="terrace-10"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680658.923 5152054.621 279.946 680666.856 5152056.599 279.946 680665.525 5152061.936 283.942 680657.592 5152059.958 283.942 680658.923 5152054.621 279.946</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680664.194 5152067.272 279.946 680656.262 5152065.294 279.946 680657.592 5152059.958 283.942 680665.525 5152061.936 283.942 680664.194 5152067.272 279.946</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680666.856 5152056.599 279.946 680658.923 5152054.621 279.946 680658.923 5152054.621 272.946 680666.856 5152056.599 272.946 680666.856 5152056.599 279.946</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680665.525 5152061.936 283.942 680666.856 5152056.599 279.946 680666.856 5152056.599 272.946 680665.525 5152061.936 272.946 680665.525 5152061.936 283.942</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680658.923 5152054.621 279.946 680657.592 5152059.958 283.942 680657.592 5152059.958 272.946 680658.923 5152054.621 272.946 680658.923 5152054.621 279.946</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.262 5152065.294 279.946 680664.194 5152067.272 279.946 680664.194 5152067.272 272.946 680656.262 5152065.294 272.946 680656.262 5152065.294 279.946</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680657.592 5152059.958 283.942 680656.262 5152065.294 279.946 680656.262 5152065.294 272.946 680657.592 5152059.958 272.946 680657.592 5152059.958 283.942</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680664.194 5152067.272 279.946 680665.525 5152061.936 283.942 680665.525 5152061.936 272.946 680664.194 5152067.272 272.946 680664.194 5152067.272 279.946</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.262 5152065.294 272.946 680664.194 5152067.272 272.946 680666.856 5152056.599 272.946 680658.923 5152054.621 272.946 680656.262 5152065.294 272.946</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680659.486 5152058.214 284.746 680660.166 5152058.383 284.746 680659.996 5152059.063 284.746 680659.317 5152058.893 284.746 680659.486 5152058.214 284.746</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680660.166 5152058.383 284.746 680659.486 5152058.214 284.746 680659.486 5152058.214 280.246 680660.166 5152058.383 280.246 680660.166 5152058.383 284.746</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680659.996 5152059.063 284.746 680660.166 5152058.383 284.746 680660.166 5152058.383 280.246 680659.996 5152059.063 280.246 680659.996 5152059.063 284.746</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680659.317 5152058.893 284.746 680659.996 5152059.063 284.746 680659.996 5152059.063 280.246 680659.317 5152058.893 280.246 680659.317 5152058.893 284.746</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680659.486 5152058.214 284.746 680659.317 5152058.893 284.746 680659.317 5152058.893 280.246 680659.486 5152058.214 280.246 680659.486 5152058.214 284.746</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680659.317 5152058.893 280.246 680659.996 5152059.063 280.246 680660.166 5152058.383 280.246 680659.486 5152058.214 280.246 680659.317 5152058.893 280.246</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>10</ThoroughfareNumber><ThoroughfareName>Main Street</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-01"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680588.554 5152005.830 278.645 680585.561 5152018.013 278.645 680582.289 5152012.610 280.967 680583.151 5152009.102 280.967 680588.554 5152005.830 278.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.886 5152015.881 278.645 680579.880 5152003.699 278.645 680583.151 5152009.102 280.967 680582.289 5152012.610 280.967 680576.886 5152015.881 278.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680585.561 5152018.013 278.645 680576.886 5152015.881 278.645 680582.289 5152012.610 280.967 680585.561 5152018.013 278.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680579.880 5152003.699 278.645 680588.554 5152005.830 278.645 680583.151 5152009.102 280.967 680579.880 5152003.699 278.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680585.561 5152018.013 278.645 680588.554 5152005.830 278.645 680588.554 5152005.830 272.645 680585.561 5152018.013 272.645 680585.561 5152018.013 278.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680579.880 5152003.699 278.645 680576.886 5152015.881 278.645 680576.886 5152015.881 272.645 680579.880 5152003.699 272.645 680579.880 5152003.699 278.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.886 5152015.881 278.645 680585.561 5152018.013 278.645 680585.561 5152018.013 272.645 680576.886 5152015.881 272.645 680576.886 5152015.881 278.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680588.554 5152005.830 278.645 680579.880 5152003.699 278.645 680579.880 5152003.699 272.645 680588.554 5152005.830 272.645 680588.554 5152005.830 278.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680579.880 5152003.699 272.645 680576.886 5152015.881 272.645 680585.561 5152018.013 272.645 680588.554 5152005.830 272.645 680579.880 5152003.699 272.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680584.833 5152010.009 281.567 680584.666 5152010.689 281.567 680583.986 5152010.522 281.567 680584.153 5152009.842 281.567 680584.833 5152010.009 281.567</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680584.666 5152010.689 281.567 680584.833 5152010.009 281.567 680584.833 5152010.009 277.067 680584.666 5152010.689 277.067 680584.666 5152010.689 281.567</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.986 5152010.522 281.567 680584.666 5152010.689 281.567 680584.666 5152010.689 277.067 680583.986 5152010.522 277.067 680583.986 5152010.522 281.567</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680584.153 5152009.842 281.567 680583.986 5152010.522 281.567 680583.986 5152010.522 277.067 680584.153 5152009.842 277.067 680584.153 5152009.842 281.567</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680584.833 5152010.009 281.567 680584.153 5152009.842 281.567 680584.153 5152009.842 277.067 680584.833 5152010.009 277.067 680584.833 5152010.009 281.567</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680584.153 5152009.842 277.067 680583.986 5152010.522 277.067 680584.666 5152010.689 277.067 680584.833 5152010.009 277.067 680584.153 5152009.842 277.067</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.166 5152017.424 275.345 680582.306 5152020.920 275.345 680576.480 5152019.488 275.345 680577.339 5152015.992 275.345 680583.166 5152017.424 275.345</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.306 5152020.920 275.345 680583.166 5152017.424 275.345 680583.166 5152017.424 272.645 680582.306 5152020.920 272.645 680582.306 5152020.920 275.345</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680576.480 5152019.488 275.345 680582.306 5152020.920 275.345 680582.306 5152020.920 272.645 680576.480 5152019.488 272.645 680576.480 5152019.488 275.345</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680577.339 5152015.992 275.345 680576.480 5152019.488 275.345 680576.480 5152019.488 272.645 680577.339 5152015.992 272.645 680577.339 5152015.992 275.345</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.166 5152017.424 275.345 680577.339 5152015.992 275.345 680577.339 5152015.992 272.645 680583.166 5152017.424 272.645 680583.166 5152017.424 275.345</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680577.339 5152015.992 272.645 680576.480 5152019.488 272.645 680582.306 5152020.920 272.645 680583.166 5152017.424 272.645 680577.339 5152015.992 272.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>1</ThoroughfareNumber><ThoroughfareName>Mill Road</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-02"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680599.501 5152013.036 278.692 680610.875 5152015.200 278.692 680605.389 5152018.932 280.997 680603.234 5152018.523 280.997 680599.501 5152013.036 278.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.121 5152024.419 278.692 680597.748 5152022.255 278.692 680603.234 5152018.523 280.997 680605.389 5152018.932 280.997 680609.121 5152024.419 278.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680610.875 5152015.200 278.692 680609.121 5152024.419 278.692 680605.389 5152018.932 280.997 680610.875 5152015.200 278.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680597.748 5152022.255 278.692 680599.501 5152013.036 278.692 680603.234 5152018.523 280.997 680597.748 5152022.255 278.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680610.875 5152015.200 278.692 680599.501 5152013.036 278.692 680599.501 5152013.036 272.692 680610.875 5152015.200 272.692 680610.875 5152015.200 278.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680597.748 5152022.255 278.692 680609.121 5152024.419 278.692 680609.121 5152024.419 272.692 680597.748 5152022.255 272.692 680597.748 5152022.255 278.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.121 5152024.419 278.692 680610.875 5152015.200 278.692 680610.875 5152015.200 272.692 680609.121 5152024.419 272.692 680609.121 5152024.419 278.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680599.501 5152013.036 278.692 680597.748 5152022.255 278.692 680597.748 5152022.255 272.692 680599.501 5152013.036 272.692 680599.501 5152013.036 278.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680597.748 5152022.255 272.692 680609.121 5152024.419 272.692 680610.875 5152015.200 272.692 680599.501 5152013.036 272.692 680597.748 5152022.255 272.692</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680603.857 5152016.758 281.597 680604.544 5152016.889 281.597 680604.413 5152017.576 281.597 680603.726 5152017.446 281.597 680603.857 5152016.758 281.597</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680604.544 5152016.889 281.597 680603.857 5152016.758 281.597 680603.857 5152016.758 277.097 680604.544 5152016.889 277.097 680604.544 5152016.889 281.597</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680604.413 5152017.576 281.597 680604.544 5152016.889 281.597 680604.544 5152016.889 277.097 680604.413 5152017.576 277.097 680604.413 5152017.576 281.597</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680603.726 5152017.446 281.597 680604.413 5152017.576 281.597 680604.413 5152017.576 277.097 680603.726 5152017.446 277.097 680603.726 5152017.446 281.597</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680603.857 5152016.758 281.597 680603.726 5152017.446 281.597 680603.726 5152017.446 277.097 680603.857 5152016.758 277.097 680603.857 5152016.758 281.597</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680603.726 5152017.446 277.097 680604.413 5152017.576 277.097 680604.544 5152016.889 277.097 680603.857 5152016.758 277.097 680603.726 5152017.446 277.097</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>2</ThoroughfareNumber><ThoroughfareName>Mill Road</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-03"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680634.622 5152016.774 278.714 680631.251 5152029.992 278.714 680626.881 5152028.878 281.485 680630.252 5152015.660 281.485 680634.622 5152016.774 278.714</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680622.511 5152027.764 278.714 680625.882 5152014.546 278.714 680630.252 5152015.660 281.485 680626.881 5152028.878 281.485 680622.511 5152027.764 278.714</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680631.251 5152029.992 278.714 680634.622 5152016.774 278.714 680634.622 5152016.774 272.714 680631.251 5152029.992 272.714 680631.251 5152029.992 278.714</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680626.881 5152028.878 281.485 680631.251 5152029.992 278.714 680631.251 5152029.992 272.714 680626.881 5152028.878 272.714 680626.881 5152028.878 281.485</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680634.622 5152016.774 278.714 680630.252 5152015.660 281.485 680630.252 5152015.660 272.714 680634.622 5152016.774 272.714 680634.622 5152016.774 278.714</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680625.882 5152014.546 278.714 680622.511 5152027.764 278.714 680622.511 5152027.764 272.714 680625.882 5152014.546 272.714 680625.882 5152014.546 278.714</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680630.252 5152015.660 281.485 680625.882 5152014.546 278.714 680625.882 5152014.546 272.714 680630.252 5152015.660 272.714 680630.252 5152015.660 281.485</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680622.511 5152027.764 278.714 680626.881 5152028.878 281.485 680626.881 5152028.878 272.714 680622.511 5152027.764 272.714 680622.511 5152027.764 278.714</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680625.882 5152014.546 272.714 680622.511 5152027.764 272.714 680631.251 5152029.992 272.714 680634.622 5152016.774 272.714 680625.882 5152014.546 272.714</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680630.442 5152022.402 282.085 680630.269 5152023.080 282.085 680629.590 5152022.907 282.085 680629.763 5152022.229 282.085 680630.442 5152022.402 282.085</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680630.269 5152023.080 282.085 680630.442 5152022.402 282.085 680630.442 5152022.402 277.585 680630.269 5152023.080 277.585 680630.269 5152023.080 282.085</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680629.590 5152022.907 282.085 680630.269 5152023.080 282.085 680630.269 5152023.080 277.585 680629.590 5152022.907 277.585 680629.590 5152022.907 282.085</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680629.763 5152022.229 282.085 680629.590 5152022.907 282.085 680629.590 5152022.907 277.585 680629.763 5152022.229 277.585 680629.763 5152022.229 282.085</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680630.442 5152022.402 282.085 680629.763 5152022.229 282.085 680629.763 5152022.229 277.585 680630.442 5152022.402 277.585 680630.442 5152022.402 282.085</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680629.763 5152022.229 277.585 680629.590 5152022.907 277.585 680630.269 5152023.080 277.585 680630.442 5152022.402 277.585 680629.763 5152022.229 277.585</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680628.819 5152029.372 275.414 680627.930 5152032.861 275.414 680622.116 5152031.378 275.414 680623.005 5152027.890 275.414 680628.819 5152029.372 275.414</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680627.930 5152032.861 275.414 680628.819 5152029.372 275.414 680628.819 5152029.372 272.714 680627.930 5152032.861 272.714 680627.930 5152032.861 275.414</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680622.116 5152031.378 275.414 680627.930 5152032.861 275.414 680627.930 5152032.861 272.714 680622.116 5152031.378 272.714 680622.116 5152031.378 275.414</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680623.005 5152027.890 275.414 680622.116 5152031.378 275.414 680622.116 5152031.378 272.714 680623.005 5152027.890 272.714 680623.005 5152027.890 275.414</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680628.819 5152029.372 275.414 680623.005 5152027.890 275.414 680623.005 5152027.890 272.714 680628.819 5152029.372 272.714 680628.819 5152029.372 275.414</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680623.005 5152027.890 272.714 680622.116 5152031.378 272.714 680627.930 5152032.861 272.714 680628.819 5152029.372 272.714 680623.005 5152027.890 272.714</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>3</ThoroughfareNumber><ThoroughfareName>Mill Road</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-04"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680643.101 5152024.189 278.757 680656.540 5152026.367 278.757 680651.537 5152029.974 280.894 680646.709 5152029.192 280.894 680643.101 5152024.189 278.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680655.145 5152034.977 278.757 680641.706 5152032.800 278.757 680646.709 5152029.192 280.894 680651.537 5152029.974 280.894 680655.145 5152034.977 278.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.540 5152026.367 278.757 680655.145 5152034.977 278.757 680651.537 5152029.974 280.894 680656.540 5152026.367 278.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680641.706 5152032.800 278.757 680643.101 5152024.189 278.757 680646.709 5152029.192 280.894 680641.706 5152032.800 278.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.540 5152026.367 278.757 680643.101 5152024.189 278.757 680643.101 5152024.189 272.757 680656.540 5152026.367 272.757 680656.540 5152026.367 278.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680641.706 5152032.800 278.757 680655.145 5152034.977 278.757 680655.145 5152034.977 272.757 680641.706 5152032.800 272.757 680641.706 5152032.800 278.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680655.145 5152034.977 278.757 680656.540 5152026.367 278.757 680656.540 5152026.367 272.757 680655.145 5152034.977 272.757 680655.145 5152034.977 278.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680643.101 5152024.189 278.757 680641.706 5152032.800 278.757 680641.706 5152032.800 272.757 680643.101 5152024.189 272.757 680643.101 5152024.189 278.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680641.706 5152032.800 272.757 680655.145 5152034.977 272.757 680656.540 5152026.367 272.757 680643.101 5152024.189 272.757 680641.706 5152032.800 272.757</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680649.698 5152027.802 281.494 680650.389 5152027.914 281.494 680650.277 5152028.605 281.494 680649.586 5152028.493 281.494 680649.698 5152027.802 281.494</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680650.389 5152027.914 281.494 680649.698 5152027.802 281.494 680649.698 5152027.802 276.994 680650.389 5152027.914 276.994 680650.389 5152027.914 281.494</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680650.277 5152028.605 281.494 680650.389 5152027.914 281.494 680650.389 5152027.914 276.994 680650.277 5152028.605 276.994 680650.277 5152028.605 281.494</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680649.586 5152028.493 281.494 680650.277 5152028.605 281.494 680650.277 5152028.605 276.994 680649.586 5152028.493 276.994 680649.586 5152028.493 281.494</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680649.698 5152027.802 281.494 680649.586 5152028.493 281.494 680649.586 5152028.493 276.994 680649.698 5152027.802 276.994 680649.698 5152027.802 281.494</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680649.586 5152028.493 276.994 680650.277 5152028.605 276.994 680650.389 5152027.914 276.994 680649.698 5152027.802 276.994 680649.586 5152028.493 276.994</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>4</ThoroughfareNumber><ThoroughfareName>Mill Road</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-05"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680666.840 5152028.098 276.285 680678.743 5152030.476 276.285 680672.886 5152034.383 278.725 680670.747 5152033.956 278.725 680666.840 5152028.098 276.285</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680676.793 5152040.241 276.285 680664.890 5152037.863 276.285 680670.747 5152033.956 278.725 680672.886 5152034.383 278.725 680676.793 5152040.241 276.285</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680678.743 5152030.476 276.285 680676.793 5152040.241 276.285 680672.886 5152034.383 278.725 680678.743 5152030.476 276.285</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680664.890 5152037.863 276.285 680666.840 5152028.098 276.285 680670.747 5152033.956 278.725 680664.890 5152037.863 276.285</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680678.743 5152030.476 276.285 680666.840 5152028.098 276.285 680666.840 5152028.098 272.785 680678.743 5152030.476 272.785 680678.743 5152030.476 276.285</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680664.890 5152037.863 276.285 680676.793 5152040.241 276.285 680676.793 5152040.241 272.785 680664.890 5152037.863 272.785 680664.890 5152037.863 276.285</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680676.793 5152040.241 276.285 680678.743 5152030.476 276.285 680678.743 5152030.476 272.785 680676.793 5152040.241 272.785 680676.793 5152040.241 276.285</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680666.840 5152028.098 276.285 680664.890 5152037.863 276.285 680664.890 5152037.863 272.785 680666.840 5152028.098 272.785 680666.840 5152028.098 276.285</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680664.890 5152037.863 272.785 680676.793 5152040.241 272.785 680678.743 5152030.476 272.785 680666.840 5152028.098 272.785 680664.890 5152037.863 272.785</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680671.719 5152032.263 279.325 680672.405 5152032.400 279.325 680672.268 5152033.087 279.325 680671.581 5152032.950 279.325 680671.719 5152032.263 279.325</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680672.405 5152032.400 279.325 680671.719 5152032.263 279.325 680671.719 5152032.263 274.825 680672.405 5152032.400 274.825 680672.405 5152032.400 279.325</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680672.268 5152033.087 279.325 680672.405 5152032.400 279.325 680672.405 5152032.400 274.825 680672.268 5152033.087 274.825 680672.268 5152033.087 279.325</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680671.581 5152032.950 279.325 680672.268 5152033.087 279.325 680672.268 5152033.087 274.825 680671.581 5152032.950 274.825 680671.581 5152032.950 279.325</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680671.719 5152032.263 279.325 680671.581 5152032.950 279.325 680671.581 5152032.950 274.825 680671.719 5152032.263 274.825 680671.719 5152032.263 279.325</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680671.581 5152032.950 274.825 680672.268 5152033.087 274.825 680672.405 5152032.400 274.825 680671.719 5152032.263 274.825 680671.581 5152032.950 274.825</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680678.160 5152033.397 275.485 680681.690 5152034.102 275.485 680680.515 5152039.986 275.485 680676.984 5152039.281 275.485 680678.160 5152033.397 275.485</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680681.690 5152034.102 275.485 680678.160 5152033.397 275.485 680678.160 5152033.397 272.785 680681.690 5152034.102 272.785 680681.690 5152034.102 275.485</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680680.515 5152039.986 275.485 680681.690 5152034.102 275.485 680681.690 5152034.102 272.785 680680.515 5152039.986 272.785 680680.515 5152039.986 275.485</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680676.984 5152039.281 275.485 680680.515 5152039.986 275.485 680680.515 5152039.986 272.785 680676.984 5152039.281 272.785 680676.984 5152039.281 275.485</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680678.160 5152033.397 275.485 680676.984 5152039.281 275.485 680676.984 5152039.281 272.785 680678.160 5152033.397 272.785 680678.160 5152033.397 275.485</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680676.984 5152039.281 272.785 680680.515 5152039.986 272.785 680681.690 5152034.102 272.785 680678.160 5152033.397 272.785 680676.984 5152039.281 272.785</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>5</ThoroughfareNumber><ThoroughfareName>Mill Road</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-06"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.803 5151981.895 278.508 680593.911 5151985.629 278.508 680592.508 5151989.802 280.869 680581.400 5151986.068 280.869 680582.803 5151981.895 278.508</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680591.105 5151993.975 278.508 680579.997 5151990.241 278.508 680581.400 5151986.068 280.869 680592.508 5151989.802 280.869 680591.105 5151993.975 278.508</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680593.911 5151985.629 278.508 680582.803 5151981.895 278.508 680582.803 5151981.895 272.508 680593.911 5151985.629 272.508 680593.911 5151985.629 278.508</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680592.508 5151989.802 280.869 680593.911 5151985.629 278.508 680593.911 5151985.629 272.508 680592.508 5151989.802 272.508 680592.508 5151989.802 280.869</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.803 5151981.895 278.508 680581.400 5151986.068 280.869 680581.400 5151986.068 272.508 680582.803 5151981.895 272.508 680582.803 5151981.895 278.508</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680579.997 5151990.241 278.508 680591.105 5151993.975 278.508 680591.105 5151993.975 272.508 680579.997 5151990.241 272.508 680579.997 5151990.241 278.508</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680581.400 5151986.068 280.869 680579.997 5151990.241 278.508 680579.997 5151990.241 272.508 680581.400 5151986.068 272.508 680581.400 5151986.068 280.869</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680591.105 5151993.975 278.508 680592.508 5151989.802 280.869 680592.508 5151989.802 272.508 680591.105 5151993.975 272.508 680591.105 5151993.975 278.508</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680579.997 5151990.241 272.508 680591.105 5151993.975 272.508 680593.911 5151985.629 272.508 680582.803 5151981.895 272.508 680579.997 5151990.241 272.508</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680587.921 5151986.308 281.469 680588.585 5151986.531 281.469 680588.362 5151987.195 281.469 680587.698 5151986.972 281.469 680587.921 5151986.308 281.469</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680588.585 5151986.531 281.469 680587.921 5151986.308 281.469 680587.921 5151986.308 276.969 680588.585 5151986.531 276.969 680588.585 5151986.531 281.469</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680588.362 5151987.195 281.469 680588.585 5151986.531 281.469 680588.585 5151986.531 276.969 680588.362 5151987.195 276.969 680588.362 5151987.195 281.469</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680587.698 5151986.972 281.469 680588.362 5151987.195 281.469 680588.362 5151987.195 276.969 680587.698 5151986.972 276.969 680587.698 5151986.972 281.469</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680587.921 5151986.308 281.469 680587.698 5151986.972 281.469 680587.698 5151986.972 276.969 680587.921 5151986.308 276.969 680587.921 5151986.308 281.469</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680587.698 5151986.972 276.969 680588.362 5151987.195 276.969 680588.585 5151986.531 276.969 680587.921 5151986.308 276.969 680587.698 5151986.972 276.969</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>1</ThoroughfareNumber><ThoroughfareName>Orchard Lane</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-07"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680615.963 5151989.127 278.545 680612.219 5152001.562 278.545 680609.454 5151996.415 280.563 680610.816 5151991.892 280.563 680615.963 5151989.127 278.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680604.306 5151999.180 278.545 680608.051 5151986.745 278.545 680610.816 5151991.892 280.563 680609.454 5151996.415 280.563 680604.306 5151999.180 278.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680612.219 5152001.562 278.545 680604.306 5151999.180 278.545 680609.454 5151996.415 280.563 680612.219 5152001.562 278.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680608.051 5151986.745 278.545 680615.963 5151989.127 278.545 680610.816 5151991.892 280.563 680608.051 5151986.745 278.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680612.219 5152001.562 278.545 680615.963 5151989.127 278.545 680615.963 5151989.127 272.545 680612.219 5152001.562 272.545 680612.219 5152001.562 278.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680608.051 5151986.745 278.545 680604.306 5151999.180 278.545 680604.306 5151999.180 272.545 680608.051 5151986.745 272.545 680608.051 5151986.745 278.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680604.306 5151999.180 278.545 680612.219 5152001.562 278.545 680612.219 5152001.562 272.545 680604.306 5151999.180 272.545 680604.306 5151999.180 278.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680615.963 5151989.127 278.545 680608.051 5151986.745 278.545 680608.051 5151986.745 272.545 680615.963 5151989.127 272.545 680615.963 5151989.127 278.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680608.051 5151986.745 272.545 680604.306 5151999.180 272.545 680612.219 5152001.562 272.545 680615.963 5151989.127 272.545 680608.051 5151986.745 272.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680612.184 5151993.763 281.163 680611.982 5151994.433 281.163 680611.312 5151994.231 281.163 680611.514 5151993.561 281.163 680612.184 5151993.763 281.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680611.982 5151994.433 281.163 680612.184 5151993.763 281.163 680612.184 5151993.763 276.663 680611.982 5151994.433 276.663 680611.982 5151994.433 281.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680611.312 5151994.231 281.163 680611.982 5151994.433 281.163 680611.982 5151994.433 276.663 680611.312 5151994.231 276.663 680611.312 5151994.231 281.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680611.514 5151993.561 281.163 680611.312 5151994.231 281.163 680611.312 5151994.231 276.663 680611.514 5151993.561 276.663 680611.514 5151993.561 281.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680612.184 5151993.763 281.163 680611.514 5151993.561 281.163 680611.514 5151993.561 276.663 680612.184 5151993.763 276.663 680612.184 5151993.763 281.163</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680611.514 5151993.561 276.663 680611.312 5151994.231 276.663 680611.982 5151994.433 276.663 680612.184 5151993.763 276.663 680611.514 5151993.561 276.663</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680610.178 5152000.948 275.245 680609.140 5152004.395 275.245 680603.394 5152002.665 275.245 680604.432 5151999.218 275.245 680610.178 5152000.948 275.245</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.140 5152004.395 275.245 680610.178 5152000.948 275.245 680610.178 5152000.948 272.545 680609.140 5152004.395 272.545 680609.140 5152004.395 275.245</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680603.394 5152002.665 275.245 680609.140 5152004.395 275.245 680609.140 5152004.395 272.545 680603.394 5152002.665 272.545 680603.394 5152002.665 275.245</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680604.432 5151999.218 275.245 680603.394 5152002.665 275.245 680603.394 5152002.665 272.545 680604.432 5151999.218 272.545 680604.432 5151999.218 275.245</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680610.178 5152000.948 275.245 680604.432 5151999.218 275.245 680604.432 5151999.218 272.545 680610.178 5152000.948 272.545 680610.178 5152000.948 275.245</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680604.432 5151999.218 272.545 680603.394 5152002.665 272.545 680609.140 5152004.395 272.545 680610.178 5152000.948 272.545 680604.432 5151999.218 272.545</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>2</ThoroughfareNumber><ThoroughfareName>Orchard Lane</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-08"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680627.121 5151992.989 276.074 680640.523 5151996.210 276.074 680635.033 5151999.572 278.625 680630.483 5151998.479 278.625 680627.121 5151992.989 276.074</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680638.395 5152005.063 276.074 680624.993 5152001.841 276.074 680630.483 5151998.479 278.625 680635.033 5151999.572 278.625 680638.395 5152005.063 276.074</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680640.523 5151996.210 276.074 680638.395 5152005.063 276.074 680635.033 5151999.572 278.625 680640.523 5151996.210 276.074</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.993 5152001.841 276.074 680627.121 5151992.989 276.074 680630.483 5151998.479 278.625 680624.993 5152001.841 276.074</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680640.523 5151996.210 276.074 680627.121 5151992.989 276.074 680627.121 5151992.989 272.574 680640.523 5151996.210 272.574 680640.523 5151996.210 276.074</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.993 5152001.841 276.074 680638.395 5152005.063 276.074 680638.395 5152005.063 272.574 680624.993 5152001.841 272.574 680624.993 5152001.841 276.074</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680638.395 5152005.063 276.074 680640.523 5151996.210 276.074 680640.523 5151996.210 272.574 680638.395 5152005.063 272.574 680638.395 5152005.063 276.074</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680627.121 5151992.989 276.074 680624.993 5152001.841 276.074 680624.993 5152001.841 272.574 680627.121 5151992.989 272.574 680627.121 5151992.989 276.074</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680624.993 5152001.841 272.574 680638.395 5152005.063 272.574 680640.523 5151996.210 272.574 680627.121 5151992.989 272.574 680624.993 5152001.841 272.574</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680632.677 5151997.103 279.225 680633.357 5151997.267 279.225 680633.194 5151997.948 279.225 680632.513 5151997.784 279.225 680632.677 5151997.103 279.225</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680633.357 5151997.267 279.225 680632.677 5151997.103 279.225 680632.677 5151997.103 274.725 680633.357 5151997.267 274.725 680633.357 5151997.267 279.225</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680633.194 5151997.948 279.225 680633.357 5151997.267 279.225 680633.357 5151997.267 274.725 680633.194 5151997.948 274.725 680633.194 5151997.948 279.225</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680632.513 5151997.784 279.225 680633.194 5151997.948 279.225 680633.194 5151997.948 274.725 680632.513 5151997.784 274.725 680632.513 5151997.784 279.225</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680632.677 5151997.103 279.225 680632.513 5151997.784 279.225 680632.513 5151997.784 274.725 680632.677 5151997.103 274.725 680632.677 5151997.103 279.225</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680632.513 5151997.784 274.725 680633.194 5151997.948 274.725 680633.357 5151997.267 274.725 680632.677 5151997.103 274.725 680632.513 5151997.784 274.725</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>3</ThoroughfareNumber><ThoroughfareName>Orchard Lane</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-09"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680659.962 5152002.203 278.620 680656.599 5152013.429 278.620 680652.731 5152012.270 281.397 680656.093 5152001.044 281.397 680659.962 5152002.203 278.620</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680648.863 5152011.112 278.620 680652.225 5151999.886 278.620 680656.093 5152001.044 281.397 680652.731 5152012.270 281.397 680648.863 5152011.112 278.620</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.599 5152013.429 278.620 680659.962 5152002.203 278.620 680659.962 5152002.203 272.620 680656.599 5152013.429 272.620 680656.599 5152013.429 278.620</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.731 5152012.270 281.397 680656.599 5152013.429 278.620 680656.599 5152013.429 272.620 680652.731 5152012.270 272.620 680652.731 5152012.270 281.397</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680659.962 5152002.203 278.620 680656.093 5152001.044 281.397 680656.093 5152001.044 272.620 680659.962 5152002.203 272.620 680659.962 5152002.203 278.620</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.225 5151999.886 278.620 680648.863 5152011.112 278.620 680648.863 5152011.112 272.620 680652.225 5151999.886 272.620 680652.225 5151999.886 278.620</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.093 5152001.044 281.397 680652.225 5151999.886 278.620 680652.225 5151999.886 272.620 680656.093 5152001.044 272.620 680656.093 5152001.044 281.397</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680648.863 5152011.112 278.620 680652.731 5152012.270 281.397 680652.731 5152012.270 272.620 680648.863 5152011.112 272.620 680648.863 5152011.112 278.620</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.225 5151999.886 272.620 680648.863 5152011.112 272.620 680656.599 5152013.429 272.620 680659.962 5152002.203 272.620 680652.225 5151999.886 272.620</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.557 5152005.943 281.997 680656.356 5152006.614 281.997 680655.686 5152006.413 281.997 680655.887 5152005.742 281.997 680656.557 5152005.943 281.997</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.356 5152006.614 281.997 680656.557 5152005.943 281.997 680656.557 5152005.943 277.497 680656.356 5152006.614 277.497 680656.356 5152006.614 281.997</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680655.686 5152006.413 281.997 680656.356 5152006.614 281.997 680656.356 5152006.614 277.497 680655.686 5152006.413 277.497 680655.686 5152006.413 281.997</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680655.887 5152005.742 281.997 680655.686 5152006.413 281.997 680655.686 5152006.413 277.497 680655.887 5152005.742 277.497 680655.887 5152005.742 281.997</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.557 5152005.943 281.997 680655.887 5152005.742 281.997 680655.887 5152005.742 277.497 680656.557 5152005.943 277.497 680656.557 5152005.943 281.997</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680655.887 5152005.742 277.497 680655.686 5152006.413 277.497 680656.356 5152006.614 277.497 680656.557 5152005.943 277.497 680655.887 5152005.742 277.497</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.647 5152012.844 275.320 680653.614 5152016.293 275.320 680647.866 5152014.571 275.320 680648.899 5152011.122 275.320 680654.647 5152012.844 275.320</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680653.614 5152016.293 275.320 680654.647 5152012.844 275.320 680654.647 5152012.844 272.620 680653.614 5152016.293 272.620 680653.614 5152016.293 275.320</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680647.866 5152014.571 275.320 680653.614 5152016.293 275.320 680653.614 5152016.293 272.620 680647.866 5152014.571 272.620 680647.866 5152014.571 275.320</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680648.899 5152011.122 275.320 680647.866 5152014.571 275.320 680647.866 5152014.571 272.620 680648.899 5152011.122 272.620 680648.899 5152011.122 275.320</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.647 5152012.844 275.320 680648.899 5152011.122 275.320 680648.899 5152011.122 272.620 680654.647 5152012.844 272.620 680654.647 5152012.844 275.320</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680648.899 5152011.122 272.620 680647.866 5152014.571 272.620 680653.614 5152016.293 272.620 680654.647 5152012.844 272.620 680648.899 5152011.122 272.620</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>4</ThoroughfareNumber><ThoroughfareName>Orchard Lane</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-10"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680671.620 5152005.708 278.642 680683.674 5152006.945 278.642 680679.253 5152010.543 281.096 680675.218 5152010.129 281.096 680671.620 5152005.708 278.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680682.851 5152014.964 278.642 680670.798 5152013.727 278.642 680675.218 5152010.129 281.096 680679.253 5152010.543 281.096 680682.851 5152014.964 278.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680683.674 5152006.945 278.642 680682.851 5152014.964 278.642 680679.253 5152010.543 281.096 680683.674 5152006.945 278.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680670.798 5152013.727 278.642 680671.620 5152005.708 278.642 680675.218 5152010.129 281.096 680670.798 5152013.727 278.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680683.674 5152006.945 278.642 680671.620 5152005.708 278.642 680671.620 5152005.708 272.642 680683.674 5152006.945 272.642 680683.674 5152006.945 278.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680670.798 5152013.727 278.642 680682.851 5152014.964 278.642 680682.851 5152014.964 272.642 680670.798 5152013.727 272.642 680670.798 5152013.727 278.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680682.851 5152014.964 278.642 680683.674 5152006.945 278.642 680683.674 5152006.945 272.642 680682.851 5152014.964 272.642 680682.851 5152014.964 278.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680671.620 5152005.708 278.642 680670.798 5152013.727 278.642 680670.798 5152013.727 272.642 680671.620 5152005.708 272.642 680671.620 5152005.708 278.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680670.798 5152013.727 272.642 680682.851 5152014.964 272.642 680683.674 5152006.945 272.642 680671.620 5152005.708 272.642 680670.798 5152013.727 272.642</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680677.818 5152008.536 281.696 680678.514 5152008.607 281.696 680678.443 5152009.304 281.696 680677.747 5152009.232 281.696 680677.818 5152008.536 281.696</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680678.514 5152008.607 281.696 680677.818 5152008.536 281.696 680677.818 5152008.536 277.196 680678.514 5152008.607 277.196 680678.514 5152008.607 281.696</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680678.443 5152009.304 281.696 680678.514 5152008.607 281.696 680678.514 5152008.607 277.196 680678.443 5152009.304 277.196 680678.443 5152009.304 281.696</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680677.747 5152009.232 281.696 680678.443 5152009.304 281.696 680678.443 5152009.304 277.196 680677.747 5152009.232 277.196 680677.747 5152009.232 281.696</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680677.818 5152008.536 281.696 680677.747 5152009.232 281.696 680677.747 5152009.232 277.196 680677.818 5152008.536 277.196 680677.818 5152008.536 281.696</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680677.747 5152009.232 277.196 680678.443 5152009.304 277.196 680678.514 5152008.607 277.196 680677.818 5152008.536 277.196 680677.747 5152009.232 277.196</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>5</ThoroughfareNumber><ThoroughfareName>Orchard Lane</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-11"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680563.033 5152116.707 276.807 680559.722 5152128.275 276.807 680556.572 5152122.598 280.232 680557.356 5152119.857 280.232 680563.033 5152116.707 276.807</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680550.895 5152125.748 276.807 680554.206 5152114.180 276.807 680557.356 5152119.857 280.232 680556.572 5152122.598 280.232 680550.895 5152125.748 276.807</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680559.722 5152128.275 276.807 680550.895 5152125.748 276.807 680556.572 5152122.598 280.232 680559.722 5152128.275 276.807</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680554.206 5152114.180 276.807 680563.033 5152116.707 276.807 680557.356 5152119.857 280.232 680554.206 5152114.180 276.807</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680559.722 5152128.275 276.807 680563.033 5152116.707 276.807 680563.033 5152116.707 273.307 680559.722 5152128.275 273.307 680559.722 5152128.275 276.807</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680554.206 5152114.180 276.807 680550.895 5152125.748 276.807 680550.895 5152125.748 273.307 680554.206 5152114.180 273.307 680554.206 5152114.180 276.807</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680550.895 5152125.748 276.807 680559.722 5152128.275 276.807 680559.722 5152128.275 273.307 680550.895 5152125.748 273.307 680550.895 5152125.748 276.807</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680563.033 5152116.707 276.807 680554.206 5152114.180 276.807 680554.206 5152114.180 273.307 680563.033 5152116.707 273.307 680563.033 5152116.707 276.807</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680554.206 5152114.180 273.307 680550.895 5152125.748 273.307 680559.722 5152128.275 273.307 680563.033 5152116.707 273.307 680554.206 5152114.180 273.307</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680559.031 5152120.729 280.832 680558.838 5152121.402 280.832 680558.165 5152121.210 280.832 680558.358 5152120.537 280.832 680559.031 5152120.729 280.832</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680558.838 5152121.402 280.832 680559.031 5152120.729 280.832 680559.031 5152120.729 276.332 680558.838 5152121.402 276.332 680558.838 5152121.402 280.832</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680558.165 5152121.210 280.832 680558.838 5152121.402 280.832 680558.838 5152121.402 276.332 680558.165 5152121.210 276.332 680558.165 5152121.210 280.832</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680558.358 5152120.537 280.832 680558.165 5152121.210 280.832 680558.165 5152121.210 276.332 680558.358 5152120.537 276.332 680558.358 5152120.537 280.832</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680559.031 5152120.729 280.832 680558.358 5152120.537 280.832 680558.358 5152120.537 276.332 680559.031 5152120.729 276.332 680559.031 5152120.729 280.832</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680558.358 5152120.537 276.332 680558.165 5152121.210 276.332 680558.838 5152121.402 276.332 680559.031 5152120.729 276.332 680558.358 5152120.537 276.332</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680557.231 5152127.562 276.007 680556.241 5152131.023 276.007 680550.472 5152129.372 276.007 680551.463 5152125.911 276.007 680557.231 5152127.562 276.007</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680556.241 5152131.023 276.007 680557.231 5152127.562 276.007 680557.231 5152127.562 273.307 680556.241 5152131.023 273.307 680556.241 5152131.023 276.007</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680550.472 5152129.372 276.007 680556.241 5152131.023 276.007 680556.241 5152131.023 273.307 680550.472 5152129.372 273.307 680550.472 5152129.372 276.007</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680551.463 5152125.911 276.007 680550.472 5152129.372 276.007 680550.472 5152129.372 273.307 680551.463 5152125.911 273.307 680551.463 5152125.911 276.007</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680557.231 5152127.562 276.007 680551.463 5152125.911 276.007 680551.463 5152125.911 273.307 680557.231 5152127.562 273.307 680557.231 5152127.562 276.007</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680551.463 5152125.911 273.307 680550.472 5152129.372 273.307 680556.241 5152131.023 273.307 680557.231 5152127.562 273.307 680551.463 5152125.911 273.307</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>1</ThoroughfareNumber><ThoroughfareName>Vineyard Way</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-12"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680585.951 5152120.387 279.339 680583.607 5152133.987 279.339 680579.660 5152133.306 282.187 680582.004 5152119.707 282.187 680585.951 5152120.387 279.339</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680575.713 5152132.626 279.339 680578.058 5152119.026 279.339 680582.004 5152119.707 282.187 680579.660 5152133.306 282.187 680575.713 5152132.626 279.339</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680583.607 5152133.987 279.339 680585.951 5152120.387 279.339 680585.951 5152120.387 273.339 680583.607 5152133.987 273.339 680583.607 5152133.987 279.339</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680579.660 5152133.306 282.187 680583.607 5152133.987 279.339 680583.607 5152133.987 273.339 680579.660 5152133.306 273.339 680579.660 5152133.306 282.187</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680585.951 5152120.387 279.339 680582.004 5152119.707 282.187 680582.004 5152119.707 273.339 680585.951 5152120.387 273.339 680585.951 5152120.387 279.339</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680578.058 5152119.026 279.339 680575.713 5152132.626 279.339 680575.713 5152132.626 273.339 680578.058 5152119.026 273.339 680578.058 5152119.026 279.339</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.004 5152119.707 282.187 680578.058 5152119.026 279.339 680578.058 5152119.026 273.339 680582.004 5152119.707 273.339 680582.004 5152119.707 282.187</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680575.713 5152132.626 279.339 680579.660 5152133.306 282.187 680579.660 5152133.306 273.339 680575.713 5152132.626 273.339 680575.713 5152132.626 279.339</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680578.058 5152119.026 273.339 680575.713 5152132.626 273.339 680583.607 5152133.987 273.339 680585.951 5152120.387 273.339 680578.058 5152119.026 273.339</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.880 5152125.519 282.787 680582.761 5152126.208 282.787 680582.071 5152126.089 282.787 680582.190 5152125.400 282.787 680582.880 5152125.519 282.787</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.761 5152126.208 282.787 680582.880 5152125.519 282.787 680582.880 5152125.519 278.287 680582.761 5152126.208 278.287 680582.761 5152126.208 282.787</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.071 5152126.089 282.787 680582.761 5152126.208 282.787 680582.761 5152126.208 278.287 680582.071 5152126.089 278.287 680582.071 5152126.089 282.787</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.190 5152125.400 282.787 680582.071 5152126.089 282.787 680582.071 5152126.089 278.287 680582.190 5152125.400 278.287 680582.190 5152125.400 282.787</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.880 5152125.519 282.787 680582.190 5152125.400 282.787 680582.190 5152125.400 278.287 680582.880 5152125.519 278.287 680582.880 5152125.519 282.787</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680582.190 5152125.400 278.287 680582.071 5152126.089 278.287 680582.761 5152126.208 278.287 680582.880 5152125.519 278.287 680582.190 5152125.400 278.287</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>2</ThoroughfareNumber><ThoroughfareName>Vineyard Way</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-13"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680596.568 5152127.719 279.379 680609.383 5152129.068 279.379 680604.115 5152133.333 282.045 680600.833 5152132.988 282.045 680596.568 5152127.719 279.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680608.380 5152138.602 279.379 680595.565 5152137.253 279.379 680600.833 5152132.988 282.045 680604.115 5152133.333 282.045 680608.380 5152138.602 279.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.383 5152129.068 279.379 680608.380 5152138.602 279.379 680604.115 5152133.333 282.045 680609.383 5152129.068 279.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680595.565 5152137.253 279.379 680596.568 5152127.719 279.379 680600.833 5152132.988 282.045 680595.565 5152137.253 279.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.383 5152129.068 279.379 680596.568 5152127.719 279.379 680596.568 5152127.719 273.379 680609.383 5152129.068 273.379 680609.383 5152129.068 279.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680595.565 5152137.253 279.379 680608.380 5152138.602 279.379 680608.380 5152138.602 273.379 680595.565 5152137.253 273.379 680595.565 5152137.253 279.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680608.380 5152138.602 279.379 680609.383 5152129.068 279.379 680609.383 5152129.068 273.379 680608.380 5152138.602 273.379 680608.380 5152138.602 279.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680596.568 5152127.719 279.379 680595.565 5152137.253 279.379 680595.565 5152137.253 273.379 680596.568 5152127.719 273.379 680596.568 5152127.719 279.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680595.565 5152137.253 273.379 680608.380 5152138.602 273.379 680609.383 5152129.068 273.379 680596.568 5152127.719 273.379 680595.565 5152137.253 273.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680601.682 5152131.217 282.645 680602.378 5152131.290 282.645 680602.305 5152131.986 282.645 680601.609 5152131.913 282.645 680601.682 5152131.217 282.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680602.378 5152131.290 282.645 680601.682 5152131.217 282.645 680601.682 5152131.217 278.145 680602.378 5152131.290 278.145 680602.378 5152131.290 282.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680602.305 5152131.986 282.645 680602.378 5152131.290 282.645 680602.378 5152131.290 278.145 680602.305 5152131.986 278.145 680602.305 5152131.986 282.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680601.609 5152131.913 282.645 680602.305 5152131.986 282.645 680602.305 5152131.986 278.145 680601.609 5152131.913 278.145 680601.609 5152131.913 282.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680601.682 5152131.217 282.645 680601.609 5152131.913 282.645 680601.609 5152131.913 278.145 680601.682 5152131.217 278.145 680601.682 5152131.217 282.645</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680601.609 5152131.913 278.145 680602.305 5152131.986 278.145 680602.378 5152131.290 278.145 680601.682 5152131.217 278.145 680601.609 5152131.913 278.145</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.091 5152131.846 276.079 680612.671 5152132.223 276.079 680612.043 5152138.190 276.079 680608.463 5152137.813 276.079 680609.091 5152131.846 276.079</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680612.671 5152132.223 276.079 680609.091 5152131.846 276.079 680609.091 5152131.846 273.379 680612.671 5152132.223 273.379 680612.671 5152132.223 276.079</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680612.043 5152138.190 276.079 680612.671 5152132.223 276.079 680612.671 5152132.223 273.379 680612.043 5152138.190 273.379 680612.043 5152138.190 276.079</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680608.463 5152137.813 276.079 680612.043 5152138.190 276.079 680612.043 5152138.190 273.379 680608.463 5152137.813 273.379 680608.463 5152137.813 276.079</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680609.091 5152131.846 276.079 680608.463 5152137.813 276.079 680608.463 5152137.813 273.379 680609.091 5152131.846 273.379 680609.091 5152131.846 276.079</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680608.463 5152137.813 273.379 680612.043 5152138.190 273.379 680612.671 5152132.223 273.379 680609.091 5152131.846 273.379 680608.463 5152137.813 273.379</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>3</ThoroughfareNumber><ThoroughfareName>Vineyard Way</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-14"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680623.149 5152130.928 279.405 680634.654 5152134.471 279.405 680628.469 5152137.744 282.287 680626.422 5152137.114 282.287 680623.149 5152130.928 279.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680631.742 5152143.929 279.405 680620.237 5152140.386 279.405 680626.422 5152137.114 282.287 680628.469 5152137.744 282.287 680631.742 5152143.929 279.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680634.654 5152134.471 279.405 680631.742 5152143.929 279.405 680628.469 5152137.744 282.287 680634.654 5152134.471 279.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680620.237 5152140.386 279.405 680623.149 5152130.928 279.405 680626.422 5152137.114 282.287 680620.237 5152140.386 279.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680634.654 5152134.471 279.405 680623.149 5152130.928 279.405 680623.149 5152130.928 273.405 680634.654 5152134.471 273.405 680634.654 5152134.471 279.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680620.237 5152140.386 279.405 680631.742 5152143.929 279.405 680631.742 5152143.929 273.405 680620.237 5152140.386 273.405 680620.237 5152140.386 279.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680631.742 5152143.929 279.405 680634.654 5152134.471 279.405 680634.654 5152134.471 273.405 680631.742 5152143.929 273.405 680631.742 5152143.929 279.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680623.149 5152130.928 279.405 680620.237 5152140.386 279.405 680620.237 5152140.386 273.405 680623.149 5152130.928 273.405 680623.149 5152130.928 279.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680620.237 5152140.386 273.405 680631.742 5152143.929 273.405 680634.654 5152134.471 273.405 680623.149 5152130.928 273.405 680620.237 5152140.386 273.405</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680628.574 5152135.841 282.887 680629.243 5152136.047 282.887 680629.037 5152136.716 282.887 680628.368 5152136.510 282.887 680628.574 5152135.841 282.887</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680629.243 5152136.047 282.887 680628.574 5152135.841 282.887 680628.574 5152135.841 278.387 680629.243 5152136.047 278.387 680629.243 5152136.047 282.887</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680629.037 5152136.716 282.887 680629.243 5152136.047 282.887 680629.243 5152136.047 278.387 680629.037 5152136.716 278.387 680629.037 5152136.716 282.887</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680628.368 5152136.510 282.887 680629.037 5152136.716 282.887 680629.037 5152136.716 278.387 680628.368 5152136.510 278.387 680628.368 5152136.510 282.887</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680628.574 5152135.841 282.887 680628.368 5152136.510 282.887 680628.368 5152136.510 278.387 680628.574 5152135.841 278.387 680628.574 5152135.841 282.887</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680628.368 5152136.510 278.387 680629.037 5152136.716 278.387 680629.243 5152136.047 278.387 680628.574 5152135.841 278.387 680628.368 5152136.510 278.387</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>4</ThoroughfareNumber><ThoroughfareName>Vineyard Way</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-15"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.982 5152139.050 279.447 680654.782 5152151.402 279.447 680650.331 5152150.610 282.767 680652.531 5152138.257 282.767 680656.982 5152139.050 279.447</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680645.880 5152149.817 279.447 680648.080 5152137.465 279.447 680652.531 5152138.257 282.767 680650.331 5152150.610 282.767 680645.880 5152149.817 279.447</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680654.782 5152151.402 279.447 680656.982 5152139.050 279.447 680656.982 5152139.050 273.447 680654.782 5152151.402 273.447 680654.782 5152151.402 279.447</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680650.331 5152150.610 282.767 680654.782 5152151.402 279.447 680654.782 5152151.402 273.447 680650.331 5152150.610 273.447 680650.331 5152150.610 282.767</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680656.982 5152139.050 279.447 680652.531 5152138.257 282.767 680652.531 5152138.257 273.447 680656.982 5152139.050 273.447 680656.982 5152139.050 279.447</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680648.080 5152137.465 279.447 680645.880 5152149.817 279.447 680645.880 5152149.817 273.447 680648.080 5152137.465 273.447 680648.080 5152137.465 279.447</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.531 5152138.257 282.767 680648.080 5152137.465 279.447 680648.080 5152137.465 273.447 680652.531 5152138.257 273.447 680652.531 5152138.257 282.767</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680645.880 5152149.817 279.447 680650.331 5152150.610 282.767 680650.331 5152150.610 273.447 680645.880 5152149.817 273.447 680645.880 5152149.817 279.447</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680648.080 5152137.465 273.447 680645.880 5152149.817 273.447 680654.782 5152151.402 273.447 680656.982 5152139.050 273.447 680648.080 5152137.465 273.447</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680653.345 5152144.239 283.367 680653.222 5152144.929 283.367 680652.533 5152144.806 283.367 680652.656 5152144.117 283.367 680653.345 5152144.239 283.367</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680653.222 5152144.929 283.367 680653.345 5152144.239 283.367 680653.345 5152144.239 278.867 680653.222 5152144.929 278.867 680653.222 5152144.929 283.367</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.533 5152144.806 283.367 680653.222 5152144.929 283.367 680653.222 5152144.929 278.867 680652.533 5152144.806 278.867 680652.533 5152144.806 283.367</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.656 5152144.117 283.367 680652.533 5152144.806 283.367 680652.533 5152144.806 278.867 680652.656 5152144.117 278.867 680652.656 5152144.117 283.367</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680653.345 5152144.239 283.367 680652.656 5152144.117 283.367 680652.656 5152144.117 278.867 680653.345 5152144.239 278.867 680653.345 5152144.239 283.367</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.656 5152144.117 278.867 680652.533 5152144.806 278.867 680653.222 5152144.929 278.867 680653.345 5152144.239 278.867 680652.656 5152144.117 278.867</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.300 5152150.960 276.147 680651.669 5152154.505 276.147 680645.762 5152153.452 276.147 680646.393 5152149.908 276.147 680652.300 5152150.960 276.147</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680651.669 5152154.505 276.147 680652.300 5152150.960 276.147 680652.300 5152150.960 273.447 680651.669 5152154.505 273.447 680651.669 5152154.505 276.147</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680645.762 5152153.452 276.147 680651.669 5152154.505 276.147 680651.669 5152154.505 273.447 680645.762 5152153.452 273.447 680645.762 5152153.452 276.147</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680646.393 5152149.908 276.147 680645.762 5152153.452 276.147 680645.762 5152153.452 273.447 680646.393 5152149.908 273.447 680646.393 5152149.908 276.147</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680652.300 5152150.960 276.147 680646.393 5152149.908 276.147 680646.393 5152149.908 273.447 680652.300 5152150.960 273.447 680652.300 5152150.960 276.147</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680646.393 5152149.908 273.447 680645.762 5152153.452 273.447 680651.669 5152154.505 273.447 680652.300 5152150.960 273.447 680646.393 5152149.908 273.447</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>5</ThoroughfareNumber><ThoroughfareName>Vineyard Way</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-16"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680668.699 5152145.196 276.984 680682.094 5152148.383 276.984 680677.194 5152151.399 279.864 680671.716 5152150.096 279.864 680668.699 5152145.196 276.984</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680680.210 5152156.299 276.984 680666.816 5152153.112 276.984 680671.716 5152150.096 279.864 680677.194 5152151.399 279.864 680680.210 5152156.299 276.984</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680682.094 5152148.383 276.984 680680.210 5152156.299 276.984 680677.194 5152151.399 279.864 680682.094 5152148.383 276.984</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680666.816 5152153.112 276.984 680668.699 5152145.196 276.984 680671.716 5152150.096 279.864 680666.816 5152153.112 276.984</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680682.094 5152148.383 276.984 680668.699 5152145.196 276.984 680668.699 5152145.196 273.484 680682.094 5152148.383 273.484 680682.094 5152148.383 276.984</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680666.816 5152153.112 276.984 680680.210 5152156.299 276.984 680680.210 5152156.299 273.484 680666.816 5152153.112 273.484 680666.816 5152153.112 276.984</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680680.210 5152156.299 276.984 680682.094 5152148.383 276.984 680682.094 5152148.383 273.484 680680.210 5152156.299 273.484 680680.210 5152156.299 276.984</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680668.699 5152145.196 276.984 680666.816 5152153.112 276.984 680666.816 5152153.112 273.484 680668.699 5152145.196 273.484 680668.699 5152145.196 276.984</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680666.816 5152153.112 273.484 680680.210 5152156.299 273.484 680682.094 5152148.383 273.484 680668.699 5152145.196 273.484 680666.816 5152153.112 273.484</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680674.886 5152148.948 280.464 680675.567 5152149.110 280.464 680675.405 5152149.791 280.464 680674.724 5152149.629 280.464 680674.886 5152148.948 280.464</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680675.567 5152149.110 280.464 680674.886 5152148.948 280.464 680674.886 5152148.948 275.964 680675.567 5152149.110 275.964 680675.567 5152149.110 280.464</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680675.405 5152149.791 280.464 680675.567 5152149.110 280.464 680675.567 5152149.110 275.964 680675.405 5152149.791 275.964 680675.405 5152149.791 280.464</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680674.724 5152149.629 280.464 680675.405 5152149.791 280.464 680675.405 5152149.791 275.964 680674.724 5152149.629 275.964 680674.724 5152149.629 280.464</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680674.886 5152148.948 280.464 680674.724 5152149.629 280.464 680674.724 5152149.629 275.964 680674.886 5152148.948 275.964 680674.886 5152148.948 280.464</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680674.724 5152149.629 275.964 680675.405 5152149.791 275.964 680675.567 5152149.110 275.964 680674.886 5152148.948 275.964 680674.724 5152149.629 275.964</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>6</ThoroughfareNumber><ThoroughfareName>Vineyard Way</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-17"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680702.793 5152149.479 279.509 680699.947 5152162.318 279.509 680696.429 5152156.796 281.640 680697.272 5152152.997 281.640 680702.793 5152149.479 279.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680690.907 5152160.314 279.509 680693.754 5152147.475 279.509 680697.272 5152152.997 281.640 680696.429 5152156.796 281.640 680690.907 5152160.314 279.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680699.947 5152162.318 279.509 680690.907 5152160.314 279.509 680696.429 5152156.796 281.640 680699.947 5152162.318 279.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680693.754 5152147.475 279.509 680702.793 5152149.479 279.509 680697.272 5152152.997 281.640 680693.754 5152147.475 279.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680699.947 5152162.318 279.509 680702.793 5152149.479 279.509 680702.793 5152149.479 273.509 680699.947 5152162.318 273.509 680699.947 5152162.318 279.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680693.754 5152147.475 279.509 680690.907 5152160.314 279.509 680690.907 5152160.314 273.509 680693.754 5152147.475 273.509 680693.754 5152147.475 279.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680690.907 5152160.314 279.509 680699.947 5152162.318 279.509 680699.947 5152162.318 273.509 680690.907 5152160.314 273.509 680690.907 5152160.314 279.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680702.793 5152149.479 279.509 680693.754 5152147.475 279.509 680693.754 5152147.475 273.509 680702.793 5152149.479 273.509 680702.793 5152149.479 279.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680693.754 5152147.475 273.509 680690.907 5152160.314 273.509 680699.947 5152162.318 273.509 680702.793 5152149.479 273.509 680693.754 5152147.475 273.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680698.857 5152154.395 282.240 680698.705 5152155.078 282.240 680698.022 5152154.927 282.240 680698.173 5152154.243 282.240 680698.857 5152154.395 282.240</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680698.705 5152155.078 282.240 680698.857 5152154.395 282.240 680698.857 5152154.395 277.740 680698.705 5152155.078 277.740 680698.705 5152155.078 282.240</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680698.022 5152154.927 282.240 680698.705 5152155.078 282.240 680698.705 5152155.078 277.740 680698.022 5152154.927 277.740 680698.022 5152154.927 282.240</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680698.173 5152154.243 282.240 680698.022 5152154.927 282.240 680698.022 5152154.927 277.740 680698.173 5152154.243 277.740 680698.173 5152154.243 282.240</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680698.857 5152154.395 282.240 680698.173 5152154.243 282.240 680698.173 5152154.243 277.740 680698.857 5152154.395 277.740 680698.857 5152154.395 282.240</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680698.173 5152154.243 277.740 680698.022 5152154.927 277.740 680698.705 5152155.078 277.740 680698.857 5152154.395 277.740 680698.173 5152154.243 277.740</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680697.380 5152161.749 276.209 680696.601 5152165.264 276.209 680690.743 5152163.965 276.209 680691.522 5152160.451 276.209 680697.380 5152161.749 276.209</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680696.601 5152165.264 276.209 680697.380 5152161.749 276.209 680697.380 5152161.749 273.509 680696.601 5152165.264 273.509 680696.601 5152165.264 276.209</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680690.743 5152163.965 276.209 680696.601 5152165.264 276.209 680696.601 5152165.264 273.509 680690.743 5152163.965 273.509 680690.743 5152163.965 276.209</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680691.522 5152160.451 276.209 680690.743 5152163.965 276.209 680690.743 5152163.965 273.509 680691.522 5152160.451 273.509 680691.522 5152160.451 276.209</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680697.380 5152161.749 276.209 680691.522 5152160.451 276.209 680691.522 5152160.451 273.509 680697.380 5152161.749 273.509 680697.380 5152161.749 276.209</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680691.522 5152160.451 273.509 680690.743 5152163.965 273.509 680696.601 5152165.264 273.509 680697.380 5152161.749 273.509 680691.522 5152160.451 273.509</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>7</ThoroughfareNumber><ThoroughfareName>Vineyard Way</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-18"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680702.794 5152009.472 278.673 680716.291 5152012.083 278.673 680715.371 5152016.835 281.844 680701.875 5152014.224 281.844 680702.794 5152009.472 278.673</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680714.452 5152021.587 278.673 680700.956 5152018.976 278.673 680701.875 5152014.224 281.844 680715.371 5152016.835 281.844 680714.452 5152021.587 278.673</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680716.291 5152012.083 278.673 680702.794 5152009.472 278.673 680702.794 5152009.472 272.673 680716.291 5152012.083 272.673 680716.291 5152012.083 278.673</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680715.371 5152016.835 281.844 680716.291 5152012.083 278.673 680716.291 5152012.083 272.673 680715.371 5152016.835 272.673 680715.371 5152016.835 281.844</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680702.794 5152009.472 278.673 680701.875 5152014.224 281.844 680701.875 5152014.224 272.673 680702.794 5152009.472 272.673 680702.794 5152009.472 278.673</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680700.956 5152018.976 278.673 680714.452 5152021.587 278.673 680714.452 5152021.587 272.673 680700.956 5152018.976 272.673 680700.956 5152018.976 278.673</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680701.875 5152014.224 281.844 680700.956 5152018.976 278.673 680700.956 5152018.976 272.673 680701.875 5152014.224 272.673 680701.875 5152014.224 281.844</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680714.452 5152021.587 278.673 680715.371 5152016.835 281.844 680715.371 5152016.835 272.673 680714.452 5152021.587 272.673 680714.452 5152021.587 278.673</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680700.956 5152018.976 272.673 680714.452 5152021.587 272.673 680716.291 5152012.083 272.673 680702.794 5152009.472 272.673 680700.956 5152018.976 272.673</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680708.251 5152013.573 282.444 680708.939 5152013.706 282.444 680708.806 5152014.393 282.444 680708.118 5152014.260 282.444 680708.251 5152013.573 282.444</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680708.939 5152013.706 282.444 680708.251 5152013.573 282.444 680708.251 5152013.573 277.944 680708.939 5152013.706 277.944 680708.939 5152013.706 282.444</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680708.806 5152014.393 282.444 680708.939 5152013.706 282.444 680708.939 5152013.706 277.944 680708.806 5152014.393 277.944 680708.806 5152014.393 282.444</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680708.118 5152014.260 282.444 680708.806 5152014.393 282.444 680708.806 5152014.393 277.944 680708.118 5152014.260 277.944 680708.118 5152014.260 282.444</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680708.251 5152013.573 282.444 680708.118 5152014.260 282.444 680708.118 5152014.260 277.944 680708.251 5152013.573 277.944 680708.251 5152013.573 282.444</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680708.118 5152014.260 277.944 680708.806 5152014.393 277.944 680708.939 5152013.706 277.944 680708.251 5152013.573 277.944 680708.118 5152014.260 277.944</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>6</ThoroughfareNumber><ThoroughfareName>Orchard Lane</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
<core:cityObjectMember><Building gml:id="house-19"><function>house</function>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680723.728 5152016.624 276.216 680737.183 5152020.050 276.216 680731.753 5152023.276 278.770 680726.954 5152022.054 278.770 680723.728 5152016.624 276.216</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680734.979 5152028.706 276.216 680721.524 5152025.280 276.216 680726.954 5152022.054 278.770 680731.753 5152023.276 278.770 680734.979 5152028.706 276.216</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680737.183 5152020.050 276.216 680734.979 5152028.706 276.216 680731.753 5152023.276 278.770 680737.183 5152020.050 276.216</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680721.524 5152025.280 276.216 680723.728 5152016.624 276.216 680726.954 5152022.054 278.770 680721.524 5152025.280 276.216</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680737.183 5152020.050 276.216 680723.728 5152016.624 276.216 680723.728 5152016.624 272.716 680737.183 5152020.050 272.716 680737.183 5152020.050 276.216</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680721.524 5152025.280 276.216 680734.979 5152028.706 276.216 680734.979 5152028.706 272.716 680721.524 5152025.280 272.716 680721.524 5152025.280 276.216</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680734.979 5152028.706 276.216 680737.183 5152020.050 276.216 680737.183 5152020.050 272.716 680734.979 5152028.706 272.716 680734.979 5152028.706 276.216</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680723.728 5152016.624 276.216 680721.524 5152025.280 276.216 680721.524 5152025.280 272.716 680723.728 5152016.624 272.716 680723.728 5152016.624 276.216</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680721.524 5152025.280 272.716 680734.979 5152028.706 272.716 680737.183 5152020.050 272.716 680723.728 5152016.624 272.716 680721.524 5152025.280 272.716</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680729.982 5152020.916 279.370 680730.661 5152021.089 279.370 680730.488 5152021.767 279.370 680729.810 5152021.595 279.370 680729.982 5152020.916 279.370</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680730.661 5152021.089 279.370 680729.982 5152020.916 279.370 680729.982 5152020.916 274.870 680730.661 5152021.089 274.870 680730.661 5152021.089 279.370</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680730.488 5152021.767 279.370 680730.661 5152021.089 279.370 680730.661 5152021.089 274.870 680730.488 5152021.767 274.870 680730.488 5152021.767 279.370</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680729.810 5152021.595 279.370 680730.488 5152021.767 279.370 680730.488 5152021.767 274.870 680729.810 5152021.595 274.870 680729.810 5152021.595 279.370</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680729.982 5152020.916 279.370 680729.810 5152021.595 279.370 680729.810 5152021.595 274.870 680729.982 5152020.916 274.870 680729.982 5152020.916 279.370</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680729.810 5152021.595 274.870 680730.488 5152021.767 274.870 680730.661 5152021.089 274.870 680729.982 5152020.916 274.870 680729.810 5152021.595 274.870</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<consistsOfBuildingPart><BuildingPart>
<boundedBy><RoofSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680736.574 5152022.440 275.416 680740.063 5152023.328 275.416 680738.582 5152029.143 275.416 680735.094 5152028.255 275.416 680736.574 5152022.440 275.416</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></RoofSurface></boundedBy>
<boundedBy><WallSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680740.063 5152023.328 275.416 680736.574 5152022.440 275.416 680736.574 5152022.440 272.716 680740.063 5152023.328 272.716 680740.063 5152023.328 275.416</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680738.582 5152029.143 275.416 680740.063 5152023.328 275.416 680740.063 5152023.328 272.716 680738.582 5152029.143 272.716 680738.582 5152029.143 275.416</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680735.094 5152028.255 275.416 680738.582 5152029.143 275.416 680738.582 5152029.143 272.716 680735.094 5152028.255 272.716 680735.094 5152028.255 275.416</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680736.574 5152022.440 275.416 680735.094 5152028.255 275.416 680735.094 5152028.255 272.716 680736.574 5152022.440 272.716 680736.574 5152022.440 275.416</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></WallSurface></boundedBy>
<boundedBy><GroundSurface><lod2MultiSurface><gml:MultiSurface>
<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>680735.094 5152028.255 272.716 680738.582 5152029.143 272.716 680740.063 5152023.328 272.716 680736.574 5152022.440 272.716 680735.094 5152028.255 272.716</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
</gml:MultiSurface></lod2MultiSurface></GroundSurface></boundedBy>
</BuildingPart></consistsOfBuildingPart>
<address><core:Address><core:xalAddress><AddressDetails xmlns="urn:oasis:names:tc:ciq:xsdschema:xAL:2.0"><Thoroughfare><ThoroughfareNumber>7</ThoroughfareNumber><ThoroughfareName>Orchard Lane</ThoroughfareName></Thoroughfare></AddressDetails></core:xalAddress></core:Address></address>
</Building></core:cityObjectMember>
</core:CityModel>
